#include "cluster/transport/shared_file.h"

#include <string.h>
#include <unistd.h>

#include "base/file.h"

typedef struct {
    uint64_t offset, serial;
    uint8_t bytes[WL_MESSAGE_BYTES - 2 * sizeof(uint64_t)];
} parcel;

void wl_shared_file_use(wl_crew *crew, int fd, const char *name) {
    /* The largest page of any host, as the least complement. */
    uint64_t complement = ~(uint64_t)sysconf(_SC_PAGESIZE);
    wl_team_merge(crew->team, &complement, 1, WL_MERGE_MIN);
    crew->page_bytes = ~complement;
    crew->file = fd;
    crew->file_name = name;
}

static void post(wl_crew *crew, const uint8_t *bytes, size_t size, uint64_t offset) {
    parcel p;
    pthread_mutex_lock(&crew->mutex);
    for (size_t done = 0; done < size; done += sizeof p.bytes) {
        size_t piece = wl_min(sizeof p.bytes, size - done);
        p.offset = offset + done;
        p.serial = crew->parcels_sent++;
        memcpy(p.bytes, bytes + done, piece);
        wl_masks_toggle(&crew->masks, p.bytes, piece, crew->team->rank, p.serial);
        crew->team->transport->send(0, &p, offsetof(parcel, bytes) + piece);
    }
    pthread_mutex_unlock(&crew->mutex);
}

bool wl_shared_file_write(wl_crew *crew, const void *bytes, size_t size, uint64_t offset,
                          wl_error *error) {
    if (crew->team->rank == 0)
        return wl_file_write_at(crew->file, bytes, size, offset, crew->file_name, error);
    const uint8_t *start = bytes;
    size_t page = crew->page_bytes, head = wl_min(size, (page - offset % page) % page);
    size_t whole = (size - head) / page * page;
    if (!wl_file_write_at(crew->file, start + head, whole, offset + head, crew->file_name, error))
        return false;
    post(crew, start, head, offset);
    post(crew, start + head + whole, size - head - whole, offset + head + whole);
    return true;
}

bool wl_shared_file_deliver(const wl_crew *crew, unsigned from, void *message, size_t size,
                            wl_error *error) {
    assert(size > offsetof(parcel, bytes) && size <= sizeof(parcel));
    parcel *p = message;
    size_t piece = size - offsetof(parcel, bytes);
    wl_masks_toggle(&crew->masks, p->bytes, piece, from, p->serial);
    return wl_file_write_at(crew->file, p->bytes, piece, p->offset, crew->file_name, error);
}
