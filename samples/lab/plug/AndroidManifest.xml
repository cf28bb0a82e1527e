<?xml version="1.0" encoding="utf-8"?>
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.example.plug">
    <uses-sdk android:minSdkVersion="21" android:targetSdkVersion="35" />
    <application>
        <activity android:name=".Main" />
        <activity android:name=".Second" />
        <activity android:name=".X" android:launchMode="singleTask" />
        <activity android:name=".Y" android:launchMode="singleTask" />
        <activity android:name=".Z" android:launchMode="singleTask" />
        <activity android:name=".Dialog" android:theme="@android:style/Theme.Dialog" />
        <activity android:name=".Player" android:process=":player" />
        <activity android:name=".Web" android:process=":web" />
        <service android:name=".Worker" />
        <receiver android:name=".Listener" android:exported="false">
            <intent-filter>
                <action android:name="plug.PING" />
            </intent-filter>
        </receiver>
        <provider android:name=".Data" android:authorities="plug.data" />
    </application>
</manifest>
