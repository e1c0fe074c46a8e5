// The C library asks for the environment and the shared folders as the module starts, and exits if the host will not
// say. Browser hosts may offer only part of WASI, so these stand between the two and take a refusal for "none".
#include <stdint.h>
#include <wasi/api.h>

#define FROM_HOST(name) __attribute__((import_module("wasi_snapshot_preview1"), import_name(name)))

FROM_HOST("environ_sizes_get") int32_t truce_wasi_measure_environment(uint32_t *count, uint32_t *size);
FROM_HOST("fd_prestat_get") int32_t truce_wasi_describe_folder(int32_t descriptor, __wasi_prestat_t *folder);

// [main]
int32_t __imported_wasi_snapshot_preview1_environ_sizes_get(uint32_t *count, uint32_t *size) {
  if (truce_wasi_measure_environment(count, size) != __WASI_ERRNO_SUCCESS) *count = *size = 0;
  return __WASI_ERRNO_SUCCESS;
}

// [main]
int32_t __imported_wasi_snapshot_preview1_fd_prestat_get(int32_t descriptor, __wasi_prestat_t *folder) {
  return truce_wasi_describe_folder(descriptor, folder) == __WASI_ERRNO_SUCCESS ? __WASI_ERRNO_SUCCESS
                                                                                : __WASI_ERRNO_BADF;
}
