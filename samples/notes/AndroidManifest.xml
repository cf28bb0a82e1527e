<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.example.notes">
    <uses-sdk android:minSdkVersion="25" android:targetSdkVersion="35"/>
    <application>
        <activity android:name=".MainActivity" android:exported="true">
            <intent-filter>
                <action android:name="android.intent.action.MAIN"/>
                <category android:name="android.intent.category.LAUNCHER"/>
            </intent-filter>
        </activity>
        <receiver android:name=".AddReceiver" android:exported="true">
            <intent-filter>
                <action android:name="com.example.notes.ADD"/>
            </intent-filter>
        </receiver>
        <service android:name=".CounterService" android:process=":store"/>
        <provider android:name=".NotesProvider" android:authorities="com.example.notes"
            android:process=":store" android:exported="true"/>
    </application>
</manifest>
