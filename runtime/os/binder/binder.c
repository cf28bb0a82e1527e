/* Binder objects: their identity, their references, and who waits for their death. */
#include "os/binder/binder.h"

#include "os/binder/marshal.h"
#include "os/looper/thread.h"
#include "os/process/startup.h"

typedef struct death_link {
    us_binder *binder;
    us_death_recipient recipient;
    void *data;
} death_link;

static const us_class local_class = {.name = "android.os.Binder"};
static const us_class remote_class = {.name = "android.os.BinderProxy"};

static us_binder *buckets[256];
static int64_t last_object;
static US_VECTOR(death_link) death_links;

static us_binder **bucket_of(us_address address)
{
    return &buckets[((uint64_t)address.process * 31 + (uint64_t)address.object) % US_COUNT(buckets)];
}

static us_binder *create(const us_class *type, us_address address)
{
    us_binder *binder = US_NEW(us_binder);
    *binder = (us_binder){
        .object = {.type = type}, .address = address, .references = 1, .next = *bucket_of(address)};
    *bucket_of(address) = binder;
    return binder;
}

us_binder *us_binder_new(const char *descriptor, us_on_transact on_transact, void *data)
{
    us_binder *binder = create(&local_class, (us_address){us_process_number(), ++last_object});
    binder->descriptor = descriptor ? descriptor : "";
    binder->on_transact = on_transact;
    binder->data = data;
    return binder;
}

us_binder *us_binder_at(us_address address)
{
    for (us_binder *binder = *bucket_of(address); binder; binder = binder->next) {
        if (binder->address.process == address.process && binder->address.object == address.object)
            return us_binder_ref(binder);
    }
    return create(&remote_class, address);
}

us_binder *us_binder_ref(us_binder *binder)
{
    if (binder)
        binder->references++;
    return binder;
}

void us_binder_unref(us_binder *binder)
{
    if (!binder || binder->target || --binder->references)
        return;
    us_binder **link = bucket_of(binder->address);
    while (*link != binder)
        link = &(*link)->next;
    *link = binder->next;
    US_VECTOR_FREE(binder->implementations);
    us_object_destroy(&binder->object);
    us_free(binder);
}

us_binder *us_binder_real(const us_binder *binder)
{
    while (binder && binder->target)
        binder = binder->target;
    return (us_binder *)binder;
}

us_address us_binder_address(const us_binder *binder)
{
    return us_binder_real(binder)->address;
}

bool us_binder_is_local(const us_binder *binder)
{
    return binder && us_binder_real(binder)->descriptor;
}

void *us_binder_data(const us_binder *binder, const char *descriptor)
{
    binder = us_binder_real(binder);
    return us_binder_is_local(binder) && us_streq(binder->descriptor, descriptor) ? binder->data : NULL;
}

void us_binder_implement(us_binder *binder, const void *table, const void *methods)
{
    US_PUSH(binder->implementations, (us_implementation){table, methods});
}

void us_binder_link_to_death(us_binder *binder, us_death_recipient recipient, void *data)
{
    if (!binder || us_binder_address(binder).process == us_process_number())
        return;
    US_PUSH(death_links, (death_link){us_binder_ref(us_binder_real(binder)), recipient, data});
    us_thread_queue((us_frame){.kind = US_FRAME_WATCH, .target = us_binder_address(binder)}, NULL, 0);
}

void us_binder_unlink_to_death(us_binder *binder, us_death_recipient recipient, const void *data)
{
    binder = us_binder_real(binder);
    for (size_t i = 0; i < death_links.count; i++) {
        const death_link link = death_links.items[i];
        if (link.binder == binder && link.recipient == recipient && link.data == data) {
            US_REMOVE_AT(death_links, i);
            us_binder_unref(binder);
            return;
        }
    }
}

void us_binder_notify_death(int64_t process)
{
    size_t index = 0;
    while (index < death_links.count) {
        const death_link link = death_links.items[index++];
        if (link.binder->address.process != process)
            continue;
        US_REMOVE_AT(death_links, index - 1);
        link.recipient(link.data);
        us_exception *failure = us_catch();
        if (failure && !us_exception_is(failure, US_DEAD_OBJECT))
            us_log_exception('W', "BinderNative", "Uncaught exception from death notification", failure);
        us_exception_free(failure);
        us_binder_unref(link.binder);
        index = 0; /* the recipient may have changed the list */
    }
}
