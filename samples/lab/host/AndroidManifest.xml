<?xml version="1.0" encoding="utf-8"?>
<!-- The lab's host. lab.sh gives the placeholders sound values, and an experiment changes one. -->
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.example.lab">
    <uses-sdk android:minSdkVersion="21" android:targetSdkVersion="35" />
    <application android:name="${application}">
        <activity android:name=".Main" android:exported="true">
            <intent-filter>
                <action android:name="android.intent.action.MAIN" />
                <category android:name="android.intent.category.LAUNCHER" />
            </intent-filter>
        </activity>
        <activity android:name=".stub.Standard" />
        <activity android:name=".stub.Classless" />
        <activity android:name=".stub.Task0" android:launchMode="singleTask" />
        <activity android:name=".stub.Task1" android:launchMode="singleTask" />
        <activity android:name=".stub.Dialog" android:screenOrientation="portrait" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.Remote0" android:process=":p0" />
        <activity android:name=".stub.Remote1" android:process="${secondProcess}" />
        <service android:name=".stub.Service" />
        <provider android:name="${provider}" android:authorities="com.example.lab.provider" />
    </application>
</manifest>
