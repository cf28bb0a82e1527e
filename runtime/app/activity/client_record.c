/* ActivityClientRecord, and ActivityThread's list of them. */
#include "app/activity/activity.h"

static const us_field_info record_fields[] = {
    US_OWNED_FIELD(BINDER, US_ALL, token, us_client_record, token),
    US_INTENT_FIELD(US_ALL, intent, us_client_record, intent),
    US_FIELD(US_ALL, activityInfo, us_client_record, info),
    US_FIELD(US_ALL, packageInfo, us_client_record, package_info),
    US_OWNED_FIELD(BUNDLE, US_ALL, state, us_client_record, state),
    US_OWNED_FIELD(TEXT, US_ALL, referrer, us_client_record, referrer),
    US_OWNED_FIELD(INSTANCE, US_ALL, activity, us_client_record, activity),
    {0},
};
static const us_class record_class = {.name = "android.app.ActivityThread$ActivityClientRecord",
                                      .fields = record_fields};

us_client_record *us_client_record_new(const us_transaction_item *launch)
{
    us_client_record *record = US_NEW(us_client_record);
    *record = (us_client_record){.object = {.type = &record_class},
                                 .token = us_binder_ref(launch->token),
                                 .intent = us_intent_copy(launch->intent),
                                 .info = launch->info,
                                 .state = us_bundle_copy(launch->state),
                                 .referrer = us_strdup(launch->referrer),
                                 .configuration = launch->configuration};
    us_deliveries_append(&record->pending, &launch->deliveries);
    return record;
}

void us_client_record_free(us_client_record *record)
{
    US_REMOVE(us_thread_state.records, record);
    us_release(record->activity);
    us_binder_unref(record->token);
    us_intent_free(record->intent);
    us_intent_free(record->current_intent);
    us_bundle_free(record->state);
    us_free(record->referrer);
    us_deliveries_clear(&record->pending);
    us_object_destroy(&record->object);
    us_free(record);
}

us_client_record *us_client_record_find(const us_binder *token)
{
    US_EACH(record, us_thread_state.records) {
        if ((*record)->token == token)
            return *record;
    }
    return NULL;
}

us_activity *us_activity_at(size_t index)
{
    US_EACH(record, us_thread_state.records) {
        if ((*record)->activity && index-- == 0)
            return (*record)->activity;
    }
    return NULL;
}

bool us_wrap_activity_failure(const us_client_record *record, const char *verb, bool bare)
{
    if (!us_thrown() || (bare && us_exception_is(us_thrown(), US_SUPER_NOT_CALLED)))
        return !us_thrown();
    const us_component_name *name = us_intent_component(record->intent);
    return us_wrap_thrown(record->activity, "Unable to %s activity {%s/%s}", verb,
                          name ? name->package : "null", name ? name->class_name : "null");
}
