<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.example.probe">
    <uses-sdk android:minSdkVersion="21" android:targetSdkVersion="35" />
    <uses-permission android:name="android.permission.FOREGROUND_SERVICE" />
    <uses-permission android:name="android.permission.FOREGROUND_SERVICE_DATA_SYNC" />
    <application android:name=".ProbeApplication" android:appComponentFactory=".Factory">
        <activity android:name=".Main" android:exported="true" />
        <activity android:name=".Second" />
        <activity android:name=".Third" />
        <activity android:name=".Viewer" android:exported="true">
            <intent-filter>
                <action android:name="android.intent.action.VIEW" />
                <category android:name="android.intent.category.DEFAULT" />
                <data android:scheme="probe" />
            </intent-filter>
            <intent-filter>
                <action android:name="android.intent.action.VIEW" />
                <category android:name="android.intent.category.DEFAULT" />
                <data android:mimeType="vnd.probe/row" />
            </intent-filter>
        </activity>
        <activity-alias android:name=".Alias" android:targetActivity=".Second" />
        <activity android:name=".Top" android:launchMode="singleTop" />
        <activity android:name=".Task" android:launchMode="singleTask" />
        <activity android:name=".Instance" android:launchMode="singleInstance" />
        <activity android:name=".Apart" android:launchMode="singleTask" android:taskAffinity=":apart" />
        <activity android:name=".Dialog" android:theme="@android:style/Theme.Dialog" />
        <activity android:name=".Remote" android:process=":remote" />
        <activity android:name=".Steady" android:configChanges="orientation|screenSize|screenLayout" />
        <activity android:name=".Wide" android:screenOrientation="landscape" />
        <activity android:name=".Passing" android:noHistory="true" />
        <activity android:name=".Caller" />
        <activity android:name=".Made" />
        <activity android:name=".Parent" />
        <activity android:name=".Monitoring" />
        <activity android:name=".Asking" />
        <activity android:name=".Dialog2" android:theme="@android:style/Theme.Dialog" />
        <activity android:name=".Dialog3" android:theme="@android:style/Theme.Dialog" />
        <activity android:name=".Dialog4" android:theme="@android:style/Theme.Dialog" />
        <activity android:name=".Dialog5" android:theme="@android:style/Theme.Dialog" />
        <activity android:name=".Dialog6" android:theme="@android:style/Theme.Dialog" />
        <activity android:name=".Dialog7" android:theme="@android:style/Theme.Dialog" />
        <activity android:name=".Dialog8" android:theme="@android:style/Theme.Dialog" />

        <service android:name=".Worker" android:exported="true" android:foregroundServiceType="dataSync" />
        <service android:name=".RemoteWorker" android:process=":remote" />

        <receiver android:name=".Listener" android:exported="true">
            <intent-filter>
                <action android:name="probe.PING" />
            </intent-filter>
        </receiver>
        <receiver android:name=".RemoteListener" android:process=":remote" />

        <provider android:name=".Store" android:authorities="probe.store" android:exported="true" />
        <provider android:name=".Cache" android:authorities="probe.cache" />
        <provider android:name=".RemoteStore" android:authorities="probe.remote" android:process=":remote" />
    </application>
</manifest>
