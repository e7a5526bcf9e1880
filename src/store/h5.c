#include "store/h5.h"

#include <stdlib.h>

#include "store/reader.h"

void wl_store_prepare_process(void) {
    H5dont_atexit();
    /* A forged file could otherwise name a filter, and have HDF5 search for its plugin. */
    setenv("HDF5_PLUGIN_PRELOAD", "::", 1);
}

wl_h5_silence wl_h5_hush(void) {
    wl_h5_silence silence = {0};
    H5Eget_auto2(H5E_DEFAULT, &silence.report, &silence.data);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    return silence;
}

void wl_h5_restore(wl_h5_silence silence) {
    H5Eset_auto2(H5E_DEFAULT, silence.report, silence.data);
}

hid_t wl_h5_access(void) {
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_libver_bounds(access, H5F_LIBVER_V18, H5F_LIBVER_V18);
    /* Some cluster file systems refuse locks. */
    H5Pset_file_locking(access, false, true);
    return access;
}

hid_t wl_h5_type(unsigned width) {
    return width == 8 ? H5T_STD_U64LE : width == 4 ? H5T_STD_U32LE : H5T_STD_U8LE;
}

void wl_h5_close(hid_t id) {
    if (id > 0)
        H5Idec_ref(id);
}
