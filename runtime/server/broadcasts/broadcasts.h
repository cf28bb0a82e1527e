/* Broadcasts: the registered receivers, the sticky intents, and what is on its way. */
#ifndef US_SERVER_BROADCASTS_BROADCASTS_H
#define US_SERVER_BROADCASTS_BROADCASTS_H

#include "server/activity_manager_service.h"

#define US_QUEUE_TAG "BroadcastQueue"

/* BroadcastFilter: one filter of one registered receiver. */
typedef struct us_registration {
    uint32_t id;
    us_binder *receiver;
    us_process_record *process;
    us_filter *filter;
    char *package, *permission;
    bool exported, first_of_receiver;
} us_registration;

typedef enum us_target_state {
    US_TARGET_PENDING,
    US_TARGET_AWAITS_PROCESS,
    US_TARGET_RUNNING,
    US_TARGET_DONE
} us_target_state;

struct us_broadcast_target {
    us_broadcast_record *record;
    const us_component *component; /* a manifest receiver; or else */
    uint32_t registration;         /* the id of one that may have gone since */
    int32_t priority;
    us_target_state state;
    us_process_record *process; /* while it is awaited or running */
    us_binder *reporter;        /* what finishReceiver will name, while it is running */
};

typedef struct us_broadcast_result {
    int32_t code;
    char *data;
    us_bundle *extras;
} us_broadcast_result;

struct us_broadcast_record {
    uint32_t id;
    us_caller caller; /* owns its package; the process is NULL once it has died */
    us_intent *intent;
    char *type, *permission;
    bool ordered, sticky, initial_sticky;
    bool parallel; /* up to 33: a normal broadcast's registered receivers, which wait for nothing */
    bool queued;
    us_binder *result_to;
    us_broadcast_result result;
    US_VECTOR(us_broadcast_target) targets;
};

typedef struct us_broadcast_state {
    US_VECTOR(us_registration *) registrations; /* oldest first, as are the others */
    US_VECTOR(us_intent *) stickies;
    US_VECTOR(us_broadcast_record *) queue;
    us_condition shortened; /* the queue has lost a record */
} us_broadcast_state;

extern us_broadcast_state us_broadcasts;

/* record.c */

us_broadcast_record *us_broadcast_new(const us_caller *caller, const us_intent *intent, const char *type);
void us_broadcast_free(us_broadcast_record *broadcast);
void us_broadcast_set_result(us_broadcast_record *broadcast, int32_t code, const char *data,
                             const us_bundle *extras);
bool us_broadcast_is_urgent(const us_broadcast_record *broadcast);

/* Targets stand by falling priority; within one, registered receivers come first. */
void us_broadcast_add_registered(us_broadcast_record *broadcast, const us_registration *registration);

/* send.c */

/* Takes over the record. False if it was not queued: it was refused, or nobody is there to hear it. */
bool us_broadcast_send(us_broadcast_record *broadcast);

US_LIKE(broadcast_steps, broadcastIntentLocked) us_activity_manager_service_broadcastIntentLocked;
US_LIKE(broadcast_steps, collectReceiverComponents) us_activity_manager_service_collectReceiverComponents;

/* register.c */

us_registration *us_registration_find(uint32_t id);
char *us_registration_to_string(const us_registration *registration);
void us_registrations_drop(const us_process_record *process, const us_binder *receiver); /* one is NULL */
void us_sticky_keep(const us_intent *intent);

/* skip.c */

US_LIKE(broadcast_skip_policy, shouldSkipMessage) us_broadcast_skip_policy_shouldSkipMessage;

/* queue.c */

/* A record that is not `queued` afterwards is still the caller's. */
void us_broadcast_enqueue(us_broadcast_record *broadcast);
void us_broadcast_finish_target(us_broadcast_target *target);
void us_broadcasts_process_attached(us_process_record *process);
void us_broadcasts_process_died(us_process_record *process);

#endif
