#include "os/binder/channel.h"

#include <errno.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

typedef union descriptor_space {
    struct cmsghdr header;
    char bytes[CMSG_SPACE(sizeof(int))];
} descriptor_space;

bool us_socket_pair(int sockets[2])
{
    return socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, sockets) == 0;
}

bool us_socket_send(int socket, const void *bytes, size_t size, int descriptor)
{
    struct iovec rest = {(void *)bytes, size};
    struct msghdr message = {.msg_iov = &rest, .msg_iovlen = 1};
    descriptor_space space = {.bytes = {0}};
    if (descriptor >= 0) {
        space.header = (struct cmsghdr){CMSG_LEN(sizeof descriptor), SOL_SOCKET, SCM_RIGHTS};
        memcpy(CMSG_DATA(&space.header), &descriptor, sizeof descriptor);
        message.msg_control = &space;
        message.msg_controllen = sizeof space;
    }
    while (rest.iov_len > 0) {
        const ssize_t sent = sendmsg(socket, &message, MSG_NOSIGNAL);
        if (sent < 0 && errno == EINTR)
            continue;
        if (sent < 0)
            return false;
        rest = (struct iovec){(char *)rest.iov_base + sent, rest.iov_len - (size_t)sent};
        message.msg_controllen = 0;
    }
    return true;
}

void us_channel_queue(us_channel *channel, us_frame frame, const void *payload, size_t size)
{
    frame.size = (uint32_t)(size < US_MAX_FRAME ? size : US_MAX_FRAME);
    us_text_add_bytes(&channel->output, &frame, sizeof frame);
    if (size)
        us_text_add_bytes(&channel->output, payload, frame.size);
}

bool us_channel_flush(us_channel *channel, int descriptor)
{
    const size_t size = channel->output.length;
    channel->output.length = 0; /* first, so that a fault report does not send it again */
    return us_socket_send(channel->socket, channel->output.bytes, size, descriptor);
}

us_channel_result us_channel_fill(us_channel *channel, bool wait)
{
    us_text *input = &channel->input;
    if (channel->consumed) {
        input->length -= channel->consumed;
        memmove(input->bytes, input->bytes + channel->consumed, input->length + 1);
        channel->consumed = 0;
    }

    /* A thread that blocks in recvmsg is also woken, for nothing, each time that its peer reads. */
    const int patience = channel->patience_ms ? channel->patience_ms : -1;
    if (wait && poll(&(struct pollfd){channel->socket, POLLIN, 0}, 1, patience) <= 0)
        return US_CHANNEL_LATER;

    char bytes[4096];
    descriptor_space space;
    struct iovec room = {bytes, sizeof bytes};
    struct msghdr message = {
        .msg_iov = &room, .msg_iovlen = 1, .msg_control = &space, .msg_controllen = sizeof space};
    const ssize_t got = recvmsg(channel->socket, &message, MSG_CMSG_CLOEXEC | MSG_DONTWAIT);
    if (got <= 0)
        return got < 0 && (errno == EINTR || errno == EAGAIN) ? US_CHANNEL_LATER : US_CHANNEL_CLOSED;

    us_text_add_bytes(input, bytes, (size_t)got);
    if (message.msg_controllen >= CMSG_LEN(sizeof(int)) && space.header.cmsg_type == SCM_RIGHTS) {
        int descriptor;
        memcpy(&descriptor, CMSG_DATA(&space.header), sizeof descriptor);
        US_PUSH(channel->descriptors, descriptor);
    }
    return US_CHANNEL_OK;
}

us_channel_result us_channel_receive(us_channel *channel, bool wait, us_frame *frame, const char **payload)
{
    for (;;) {
        const size_t available = channel->input.length - channel->consumed;
        if (available >= sizeof *frame) {
            memcpy(frame, channel->input.bytes + channel->consumed, sizeof *frame);
            if (frame->size > US_MAX_FRAME)
                return US_CHANNEL_CLOSED;
            if (available - sizeof *frame >= frame->size) {
                *payload = channel->input.bytes + channel->consumed + sizeof *frame;
                channel->consumed += sizeof *frame + frame->size;
                return US_CHANNEL_OK;
            }
        }
        const us_channel_result result = us_channel_fill(channel, wait);
        if (result != US_CHANNEL_OK)
            return result;
    }
}

int us_channel_take_descriptor(us_channel *channel)
{
    if (!channel->descriptors.count)
        return -1;
    const int descriptor = channel->descriptors.items[0];
    US_REMOVE_AT(channel->descriptors, 0);
    return descriptor;
}

void us_channel_close(us_channel *channel)
{
    if (channel->socket >= 0)
        close(channel->socket);
    US_EACH(descriptor, channel->descriptors)
        close(*descriptor);
    US_VECTOR_FREE(channel->descriptors);
    us_text_free(&channel->input);
    us_text_free(&channel->output);
    *channel = (us_channel){.socket = -1};
}
