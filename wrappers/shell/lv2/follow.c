// An LV2 host reads the ports from a file, once, so there is nothing to tell it and no room for more.
#include <stdint.h>

const uint32_t shell_spare_slots = 0;
