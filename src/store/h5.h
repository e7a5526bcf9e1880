/* What the reader and the writer share of HDF5. */
#ifndef WL_STORE_H5_H
#define WL_STORE_H5_H

#include <hdf5.h>

#include "store/layout.h"

/* HDF5 prints its errors unless told not to. The caller's own setting comes back afterwards. */
typedef struct {
    H5E_auto2_t report;
    void *data;
} wl_h5_silence;

/* Stops HDF5 from printing its errors. */
wl_h5_silence wl_h5_hush(void);
/* Puts back what wl_h5_hush found. */
void wl_h5_restore(wl_h5_silence silence);

/* A file access list: the 1.8 format, no locks, and no buffering of rows. */
hid_t wl_h5_access(void);

/* The little-endian unsigned type of this many bytes. */
hid_t wl_h5_type(unsigned width);

/* Closes an identifier of any kind but a file. A failed one is allowed. */
void wl_h5_close(hid_t id);

#endif
