#include "store/directory.h"

#include <stdio.h>
#include <string.h>

#include "store/h5.h"

enum { STRING_BYTES = 32 };

/* Opens an object by hard links alone, so that HDF5 never goes to another file. */
static hid_t open_object(hid_t file, const char *path, wl_error *error) {
    for (size_t end = 1; end <= strlen(path); end++) {
        if (path[end] && path[end] != '/')
            continue;
        char prefix[64];
        snprintf(prefix, sizeof prefix, "%.*s", (int)end, path);
        H5L_info_t link;
        bool found = H5Lget_info(file, prefix, &link, H5P_DEFAULT) >= 0;
        if (!found || link.type != H5L_TYPE_HARD) {
            wl_error_set(error, WITLOCK_DAMAGED, "%s is %s", prefix,
                         found ? "a soft or external link, which is refused"
                               : "missing or damaged");
            return -1;
        }
    }
    hid_t object = H5Oopen(file, path, H5P_DEFAULT);
    if (object < 0)
        wl_error_set(error, WITLOCK_DAMAGED, "%s is damaged", path);
    return object;
}

/* Reads one value into `out`: a uint64_t, or a string of STRING_BYTES. */
static bool get_attribute(void *out, hid_t owner, const char *name, H5T_class_t class,
                          wl_error *error) {
    hid_t attribute = H5Aopen(owner, name, H5P_DEFAULT);
    hid_t type = H5Aget_type(attribute), space = H5Aget_space(attribute);
    bool ok = attribute >= 0 && H5Tget_class(type) == class &&
              H5Sget_simple_extent_type(space) == H5S_SCALAR;
    if (class == H5T_STRING) {
        memset(out, 0, STRING_BYTES);
        ok = ok && H5Tis_variable_str(type) == 0 && H5Tget_size(type) < STRING_BYTES &&
             H5Aread(attribute, type, out) >= 0;
    } else {
        ok = ok && (H5Tequal(type, H5T_STD_U64LE) > 0 || H5Tequal(type, H5T_STD_I64LE) > 0) &&
             H5Aread(attribute, type, out) >= 0;
    }
    wl_h5_close(space);
    wl_h5_close(type);
    wl_h5_close(attribute);
    return ok || wl_fail(error, WITLOCK_DAMAGED,
                         "attribute %s is missing, damaged or of the wrong type", name);
}

static bool get_choice(size_t *place, hid_t file, const char *name, const char *const *choices,
                       size_t count, wl_error *error) {
    char value[STRING_BYTES];
    if (!get_attribute(value, file, name, H5T_STRING, error))
        return false;
    for (*place = 0; *place < count; ++*place)
        if (strcmp(value, choices[*place]) == 0)
            return true;
    return wl_fail(error, WITLOCK_DAMAGED, "unknown %s '%s'", name, value);
}

static bool get_header(wl_header *header, hid_t file, wl_error *error) {
    char format[STRING_BYTES];
    if (!get_attribute(format, file, "format", H5T_STRING, error) || strcmp(format, "witlock") != 0)
        return wl_fail(error, WITLOCK_DAMAGED,
                       "not a witlock ciphertext, or its header is damaged");
    if (!get_attribute(&header->version, file, "format_version", H5T_INTEGER, error))
        return false;
    if (header->version < 1 || header->version > WL_LATEST_VERSION)
        return wl_fail(
            error, WITLOCK_DAMAGED,
            "has format version %zu, and this release reads up to %d; try a later release",
            header->version, WL_LATEST_VERSION);
    size_t scheme, model;
    if (!get_choice(&scheme, file, "scheme", wl_scheme_names, WL_COUNT(wl_scheme_names), error) ||
        !get_choice(&model, file, "model", wl_model_names, WL_MODEL_COUNT, error))
        return false;
    if ((model == WL_MODEL_SECURITY) != (header->version == 2))
        return wl_fail(error, WITLOCK_DAMAGED, "format version %zu has no model '%s'",
                       header->version, wl_model_names[model]);
    header->scheme = (wl_scheme)scheme;
    header->params.model = (wl_model)model;
    for (size_t i = 0; i < wl_header_stored_numbers(header); i++)
        if (!get_attribute(wl_header_number_at(header, i), file, wl_header_number_names[i],
                           H5T_INTEGER, error))
            return false;
    if (header->version == 1 && header->scheme == WL_SCHEME_BITS)
        header->params.selector_noise_bits = header->params.noise_bits;
    return true;
}

/* NULL if the dataset is acceptable. */
static const char *examine(wl_extent *extent, uint64_t *offset, hid_t dataset,
                           const wl_dataset *spec, uint64_t file_size) {
    hid_t creation = H5Dget_create_plist(dataset), type = H5Dget_type(dataset);
    /* To give a virtual dataset's extent, HDF5 would open the files that it names. */
    bool contiguous = creation >= 0 && H5Pget_layout(creation) == H5D_CONTIGUOUS;
    hid_t space = contiguous ? H5Dget_space(dataset) : -1;
    hsize_t dimensions[2] = {0, 1};
    const char *fault = NULL;
    if (creation < 0)
        fault = "is not a dataset";
    else if (H5Pget_nfilters(creation) != 0)
        fault = "uses a filter, which is refused";
    else if (H5Pget_external_count(creation) != 0)
        fault = "uses external storage, which is refused";
    else if (!contiguous)
        fault = "is not contiguous";
    else if (H5Tequal(type, wl_h5_type(spec->width)) <= 0)
        fault = "has the wrong type";
    else if (H5Sget_simple_extent_ndims(space) != (int)spec->rank ||
             H5Sget_simple_extent_dims(space, dimensions, NULL) < 0)
        fault = "has the wrong shape";
    wl_h5_close(space);
    wl_h5_close(type);
    wl_h5_close(creation);
    *extent = (wl_extent){dimensions[0], dimensions[1]};
    if (fault || !extent->rows || !extent->columns)
        return fault;
    *offset = H5Dget_offset(dataset);
    bool inside = *offset <= file_size &&
                  extent->rows <= (file_size - *offset) / spec->width / extent->columns;
    return inside ? NULL : "lies outside the file";
}

static bool get_datasets(wl_directory *directory, hid_t file, uint64_t file_size, wl_error *error) {
    for (size_t data = 0; data < WL_DATA_COUNT; data++) {
        if (!wl_data_present(&directory->header, data))
            continue;
        hid_t dataset = open_object(file, wl_datasets[data].path, error);
        if (dataset < 0)
            return false;
        const char *fault = examine(&directory->extents[data], &directory->offsets[data], dataset,
                                    &wl_datasets[data], file_size);
        wl_h5_close(dataset);
        if (fault)
            return wl_fail(error, WITLOCK_DAMAGED, "%s %s", wl_datasets[data].path, fault);
    }
    directory->header.row_limbs = directory->extents[WL_PART_X0].rows;
    directory->header.set_count = directory->extents[WL_PART_SETS].rows;
    hid_t instance = open_object(file, "/instance", error);
    bool ok = instance >= 0 &&
              get_attribute(directory->kind, instance, "kind", H5T_STRING, error) &&
              get_attribute(&directory->universe, instance, "universe", H5T_INTEGER, error);
    wl_h5_close(instance);
    return ok;
}

bool wl_directory_read(wl_directory *directory, const char *path, uint64_t file_size,
                       wl_error *error) {
    *directory = (wl_directory){0};
    wl_h5_silence silence = wl_h5_hush();
    hid_t access = wl_h5_access(), file = H5Fopen(path, H5F_ACC_RDONLY, access);
    bool ok = (file >= 0 || wl_fail(error, WITLOCK_DAMAGED, "its HDF5 header is damaged")) &&
              get_header(&directory->header, file, error) &&
              get_datasets(directory, file, file_size, error);
    wl_h5_close(access);
    if (file >= 0)
        H5Fclose(file);
    wl_h5_restore(silence);
    return ok;
}
