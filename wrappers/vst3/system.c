#include "system.h"

#ifdef _WIN32
#include <windows.h>

uintptr_t truce_vst3_thread_id(void) { return GetCurrentThreadId(); }
#else
#include <pthread.h>

uintptr_t truce_vst3_thread_id(void) { return (uintptr_t)pthread_self(); }
#endif
