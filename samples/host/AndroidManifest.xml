<?xml version="1.0" encoding="utf-8"?>
<!--
  A host for the stub-* plugins: one real activity, and stubs that stand for a guest's components.
  A stub is any component whose class is in the package `.stub`. docs/frameworks.md tells how one is chosen.
-->
<manifest xmlns:android="http://schemas.android.com/apk/res/android" package="com.example.host">
    <uses-sdk android:minSdkVersion="21" android:targetSdkVersion="35" />
    <uses-permission android:name="android.permission.FOREGROUND_SERVICE" />
    <uses-permission android:name="android.permission.FOREGROUND_SERVICE_SPECIAL_USE" />

    <application android:label="Host">
        <activity android:name=".MainActivity" android:exported="true">
            <intent-filter>
                <action android:name="android.intent.action.MAIN" />
                <category android:name="android.intent.category.LAUNCHER" />
            </intent-filter>
        </activity>

        <!-- The main process, opaque. -->
        <activity android:name=".stub.Standard1" />
        <activity android:name=".stub.Standard2" />
        <activity android:name=".stub.Standard3" />
        <activity android:name=".stub.Standard4" />
        <activity android:name=".stub.Standard5" />
        <activity android:name=".stub.Standard6" />
        <activity android:name=".stub.Standard7" />
        <activity android:name=".stub.Standard8" />
        <activity android:name=".stub.Standard9" />
        <activity android:name=".stub.Standard10" />
        <activity android:name=".stub.Standard11" />
        <activity android:name=".stub.Standard12" />
        <activity android:name=".stub.Standard13" />
        <activity android:name=".stub.Standard14" />
        <activity android:name=".stub.Standard15" />
        <activity android:name=".stub.Standard16" />
        <activity android:name=".stub.SingleTop1" android:launchMode="singleTop" />
        <activity android:name=".stub.SingleTop2" android:launchMode="singleTop" />
        <activity android:name=".stub.SingleTop3" android:launchMode="singleTop" />
        <activity android:name=".stub.SingleTop4" android:launchMode="singleTop" />
        <activity android:name=".stub.SingleTop5" android:launchMode="singleTop" />
        <activity android:name=".stub.SingleTop6" android:launchMode="singleTop" />
        <activity android:name=".stub.SingleTop7" android:launchMode="singleTop" />
        <activity android:name=".stub.SingleTop8" android:launchMode="singleTop" />
        <activity android:name=".stub.SingleTask1" android:launchMode="singleTask" />
        <activity android:name=".stub.SingleTask2" android:launchMode="singleTask" />
        <activity android:name=".stub.SingleTask3" android:launchMode="singleTask" />
        <activity android:name=".stub.SingleTask4" android:launchMode="singleTask" />
        <activity android:name=".stub.SingleTask5" android:launchMode="singleTask" />
        <activity android:name=".stub.SingleTask6" android:launchMode="singleTask" />
        <activity android:name=".stub.SingleTask7" android:launchMode="singleTask" />
        <activity android:name=".stub.SingleTask8" android:launchMode="singleTask" />
        <activity android:name=".stub.SingleInstance1" android:launchMode="singleInstance" />
        <activity android:name=".stub.SingleInstance2" android:launchMode="singleInstance" />
        <activity android:name=".stub.SingleInstance3" android:launchMode="singleInstance" />
        <activity android:name=".stub.SingleInstance4" android:launchMode="singleInstance" />
        <activity android:name=".stub.SingleInstance5" android:launchMode="singleInstance" />
        <activity android:name=".stub.SingleInstance6" android:launchMode="singleInstance" />
        <activity android:name=".stub.SingleInstance7" android:launchMode="singleInstance" />
        <activity android:name=".stub.SingleInstance8" android:launchMode="singleInstance" />
        <activity android:name=".stub.SingleInstancePerTask1" android:launchMode="singleInstancePerTask" />
        <activity android:name=".stub.SingleInstancePerTask2" android:launchMode="singleInstancePerTask" />

        <!-- The main process, translucent: also for dialogs. -->
        <activity android:name=".stub.TranslucentStandard1" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentStandard2" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentStandard3" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentStandard4" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentStandard5" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentStandard6" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentSingleTop1" android:launchMode="singleTop" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentSingleTop2" android:launchMode="singleTop" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentSingleTask1" android:launchMode="singleTask" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentSingleTask2" android:launchMode="singleTask" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentSingleInstance1" android:launchMode="singleInstance" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentSingleInstance2" android:launchMode="singleInstance" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.TranslucentSingleInstancePerTask1" android:launchMode="singleInstancePerTask" android:theme="@android:style/Theme.Translucent" />

        <!-- For activities with a task affinity of their own. -->
        <activity android:name=".stub.TaskAStandard1" android:taskAffinity=":taskA" />
        <activity android:name=".stub.TaskAStandard2" android:taskAffinity=":taskA" />
        <activity android:name=".stub.TaskASingleTop1" android:launchMode="singleTop" android:taskAffinity=":taskA" />
        <activity android:name=".stub.TaskASingleTask1" android:launchMode="singleTask" android:taskAffinity=":taskA" />
        <activity android:name=".stub.TaskASingleTask2" android:launchMode="singleTask" android:taskAffinity=":taskA" />

        <!-- For those with a second such affinity. -->
        <activity android:name=".stub.TaskBStandard1" android:taskAffinity=":taskB" />
        <activity android:name=".stub.TaskBStandard2" android:taskAffinity=":taskB" />
        <activity android:name=".stub.TaskBSingleTop1" android:launchMode="singleTop" android:taskAffinity=":taskB" />
        <activity android:name=".stub.TaskBSingleTask1" android:launchMode="singleTask" android:taskAffinity=":taskB" />
        <activity android:name=".stub.TaskBSingleTask2" android:launchMode="singleTask" android:taskAffinity=":taskB" />

        <!-- For the guests' first other process. -->
        <activity android:name=".stub.P1Standard1" android:process=":p1" />
        <activity android:name=".stub.P1Standard2" android:process=":p1" />
        <activity android:name=".stub.P1Standard3" android:process=":p1" />
        <activity android:name=".stub.P1Standard4" android:process=":p1" />
        <activity android:name=".stub.P1SingleTop1" android:launchMode="singleTop" android:process=":p1" />
        <activity android:name=".stub.P1SingleTop2" android:launchMode="singleTop" android:process=":p1" />
        <activity android:name=".stub.P1SingleTask1" android:launchMode="singleTask" android:process=":p1" />
        <activity android:name=".stub.P1SingleTask2" android:launchMode="singleTask" android:process=":p1" />
        <activity android:name=".stub.P1SingleInstance1" android:launchMode="singleInstance" android:process=":p1" />
        <activity android:name=".stub.P1SingleInstance2" android:launchMode="singleInstance" android:process=":p1" />
        <activity android:name=".stub.P1SingleInstancePerTask1" android:launchMode="singleInstancePerTask" android:process=":p1" />
        <activity android:name=".stub.P1TranslucentStandard1" android:process=":p1" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.P1TranslucentSingleTop1" android:launchMode="singleTop" android:process=":p1" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.P1TranslucentSingleTask1" android:launchMode="singleTask" android:process=":p1" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.P1TranslucentSingleInstance1" android:launchMode="singleInstance" android:process=":p1" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.P1TranslucentSingleInstancePerTask1" android:launchMode="singleInstancePerTask" android:process=":p1" android:theme="@android:style/Theme.Translucent" />

        <!-- For the guests' second other process. -->
        <activity android:name=".stub.P2Standard1" android:process=":p2" />
        <activity android:name=".stub.P2Standard2" android:process=":p2" />
        <activity android:name=".stub.P2Standard3" android:process=":p2" />
        <activity android:name=".stub.P2Standard4" android:process=":p2" />
        <activity android:name=".stub.P2SingleTop1" android:launchMode="singleTop" android:process=":p2" />
        <activity android:name=".stub.P2SingleTop2" android:launchMode="singleTop" android:process=":p2" />
        <activity android:name=".stub.P2SingleTask1" android:launchMode="singleTask" android:process=":p2" />
        <activity android:name=".stub.P2SingleTask2" android:launchMode="singleTask" android:process=":p2" />
        <activity android:name=".stub.P2SingleInstance1" android:launchMode="singleInstance" android:process=":p2" />
        <activity android:name=".stub.P2SingleInstance2" android:launchMode="singleInstance" android:process=":p2" />
        <activity android:name=".stub.P2SingleInstancePerTask1" android:launchMode="singleInstancePerTask" android:process=":p2" />
        <activity android:name=".stub.P2TranslucentStandard1" android:process=":p2" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.P2TranslucentSingleTop1" android:launchMode="singleTop" android:process=":p2" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.P2TranslucentSingleTask1" android:launchMode="singleTask" android:process=":p2" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.P2TranslucentSingleInstance1" android:launchMode="singleInstance" android:process=":p2" android:theme="@android:style/Theme.Translucent" />
        <activity android:name=".stub.P2TranslucentSingleInstancePerTask1" android:launchMode="singleInstancePerTask" android:process=":p2" android:theme="@android:style/Theme.Translucent" />

        <!-- Dispatchers for services, and one receiver and one provider, in the main process. -->
        <service android:name=".stub.Dispatcher1" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher2" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher3" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher4" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher5" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher6" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher7" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher8" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher9" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher10" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher11" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.Dispatcher12" android:foregroundServiceType="specialUse" />
        <receiver android:name=".stub.Receiver" />
        <provider android:name=".stub.Provider" android:authorities="com.example.host.stub" />

        <!-- Dispatchers for services, and one receiver and one provider, in :p1. -->
        <service android:name=".stub.P1Dispatcher1" android:process=":p1" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.P1Dispatcher2" android:process=":p1" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.P1Dispatcher3" android:process=":p1" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.P1Dispatcher4" android:process=":p1" android:foregroundServiceType="specialUse" />
        <receiver android:name=".stub.P1Receiver" android:process=":p1" />
        <provider android:name=".stub.P1Provider" android:process=":p1" android:authorities="com.example.host.stub.p1" />

        <!-- Dispatchers for services, and one receiver and one provider, in :p2. -->
        <service android:name=".stub.P2Dispatcher1" android:process=":p2" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.P2Dispatcher2" android:process=":p2" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.P2Dispatcher3" android:process=":p2" android:foregroundServiceType="specialUse" />
        <service android:name=".stub.P2Dispatcher4" android:process=":p2" android:foregroundServiceType="specialUse" />
        <receiver android:name=".stub.P2Receiver" android:process=":p2" />
        <provider android:name=".stub.P2Provider" android:process=":p2" android:authorities="com.example.host.stub.p2" />
    </application>
</manifest>
