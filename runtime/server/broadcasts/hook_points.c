/* The hook points of a broadcast before its queue, which has its own in queue.c. */
#include "server/broadcasts/broadcasts.h"

us_broadcast_steps_methods us_broadcast_steps_table = {
    .broadcastIntentLocked = us_activity_manager_service_broadcastIntentLocked,
    .collectReceiverComponents = us_activity_manager_service_collectReceiverComponents,
};
US_REGISTER_TABLE(broadcast_steps, US_BROADCAST_STEP_METHODS, "ActivityManagerService");

us_broadcast_skip_policy_methods us_broadcast_skip_policy_table = {
    .shouldSkipMessage = us_broadcast_skip_policy_shouldSkipMessage};
US_REGISTER_TABLE(broadcast_skip_policy, US_BROADCAST_SKIP_POLICY_METHODS, "BroadcastSkipPolicy");
