/* The skeleton of a ciphertext: its attributes, its instance and room for the rest. */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "store/h5.h"
#include "store/writer.h"

static bool put_attribute(hid_t file, const char *owner, const char *name, hid_t type,
                          const void *value) {
    hid_t space = H5Screate(H5S_SCALAR);
    hid_t attribute =
        H5Acreate_by_name(file, owner, name, type, space, H5P_DEFAULT, H5P_DEFAULT, H5P_DEFAULT);
    bool ok = attribute >= 0 && H5Awrite(attribute, type, value) >= 0;
    wl_h5_close(attribute);
    wl_h5_close(space);
    return ok;
}

static bool put_number(hid_t file, const char *owner, const char *name, uint64_t value) {
    return put_attribute(file, owner, name, H5T_STD_U64LE, &value);
}

/* Of fixed length, since HDF5 keeps other strings in a heap that has no checksum. */
static bool put_string(hid_t file, const char *owner, const char *name, const char *value) {
    hid_t type = H5Tcopy(H5T_C_S1);
    bool ok =
        H5Tset_size(type, strlen(value) + 1) >= 0 && put_attribute(file, owner, name, type, value);
    wl_h5_close(type);
    return ok;
}

/* `contents` may be NULL. */
static bool put_dataset(hid_t file, size_t data, wl_extent extent, const void *contents) {
    const wl_dataset *spec = &wl_datasets[data];
    hsize_t dimensions[2] = {extent.rows, extent.columns};
    hid_t space = H5Screate_simple((int)spec->rank, dimensions, NULL),
          type = wl_h5_type(spec->width);
    hid_t creation = H5Pcreate(H5P_DATASET_CREATE);
    H5Pset_layout(creation, H5D_CONTIGUOUS);
    H5Pset_alloc_time(creation, H5D_ALLOC_TIME_EARLY);
    H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    H5Pset_obj_track_times(creation, false);
    hid_t dataset = H5Dcreate2(file, spec->path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT);
    bool ok =
        dataset >= 0 && (!contents || !extent.rows ||
                         H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, contents) >= 0);
    wl_h5_close(dataset);
    wl_h5_close(creation);
    wl_h5_close(space);
    return ok;
}

static bool put_all(hid_t file, const wl_header *header, const wl_instance *instance,
                    const void *offsets) {
    static const char *const groups[] = {"/instance", "/public", "/encodings", "/integrity"};
    bool ok = put_string(file, "/", "format", "witlock") &&
              put_number(file, "/", "format_version", header->version) &&
              put_string(file, "/", "scheme", wl_scheme_names[header->scheme]) &&
              put_string(file, "/", "model", wl_model_names[header->params.model]);
    for (size_t i = 0; ok && i < wl_header_stored_numbers(header); i++)
        ok = put_number(file, "/", wl_header_number_names[i], wl_header_number(header, i));
    hid_t creation = H5Pcreate(H5P_GROUP_CREATE);
    H5Pset_obj_track_times(creation, false);
    for (size_t i = 0; ok && i < WL_COUNT(groups); i++) {
        hid_t group = H5Gcreate2(file, groups[i], H5P_DEFAULT, creation, H5P_DEFAULT);
        ok = group >= 0;
        wl_h5_close(group);
    }
    wl_h5_close(creation);
    ok = ok && put_number(file, "/instance", "universe", instance->merged.rows.universe) &&
         put_string(file, "/instance", "kind", instance->puzzle.kind->name);
    const void *contents[WL_DATA_COUNT] = {[WL_DATA_OFFSETS] = offsets,
                                           [WL_DATA_ELEMENTS] = instance->merged.rows.elements.data,
                                           [WL_DATA_PUZZLE] = instance->puzzle.clean.data,
                                           [WL_DATA_GROUPS] = instance->merged.groups};
    /* The small datasets come first, where a partial download has them. */
    for (size_t data = WL_DATA_COUNT; ok && data-- > 0;)
        ok = !wl_data_present(header, data) ||
             put_dataset(file, data, wl_data_extent(header, instance, data), contents[data]);
    return ok;
}

static bool create(const char *path, const wl_header *header, const wl_instance *instance,
                   const void *offsets) {
    hid_t access = wl_h5_access(), creation = H5Pcreate(H5P_FILE_CREATE);
    H5Pset_obj_track_times(creation, false);
    H5Pset_attr_phase_change(creation, 32, 24);
    hid_t file = H5Fcreate(path, H5F_ACC_EXCL, creation, access);
    bool ok = file >= 0 && put_all(file, header, instance, offsets);
    wl_h5_close(creation);
    wl_h5_close(access);
    return file >= 0 && H5Fclose(file) >= 0 && ok;
}

bool wl_store_create(const char *path, const wl_header *header, const wl_instance *instance,
                     wl_error *error) {
    wl_buffer offsets = {0};
    wl_buffer_append(&offsets, &(uint64_t){0}, sizeof(uint64_t));
    wl_buffer_append(&offsets, instance->merged.rows.ends.data, instance->merged.rows.ends.size);
    bool ok = wl_buffer_check(&offsets, error);
    if (ok) {
        wl_h5_silence silence = wl_h5_hush();
        unlink(path);
        errno = EIO;
        ok = create(path, header, instance, offsets.data) ||
             wl_fail_errno(error, path, "cannot create");
        wl_h5_restore(silence);
    }
    wl_buffer_clear(&offsets);
    return ok;
}

static bool settle(const char *path, bool reserve, wl_error *error) {
    int fd = open(path, O_WRONLY | O_CLOEXEC);
    struct stat status;
    bool ok = ((fd >= 0 && fstat(fd, &status) == 0) || wl_fail_errno(error, path, "cannot open")) &&
              (!reserve || wl_file_reserve(fd, (uint64_t)status.st_size, path, error)) &&
              wl_file_settle(fd, path, error);
    if (fd >= 0)
        close(fd);
    return ok;
}

bool wl_store_reserve(const char *path, wl_error *error) {
    return settle(path, true, error);
}

bool wl_store_sync(const char *path, wl_error *error) {
    return settle(path, false, error);
}
