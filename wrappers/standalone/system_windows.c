#include "system.h"

#ifdef _WIN32

#define WIN32_LEAN_AND_MEAN
#include <windows.h>

#include <shellapi.h>
#include <stdlib.h>

#include "core/files.h"
#include "core/plugin.h"
#include "core/utf.h"

#define AVRT_FUNCTIONS(F) F(HANDLE, AvSetMmThreadCharacteristicsW, const wchar_t *, DWORD *)
static struct {
  AVRT_FUNCTIONS(LIBRARY_POINTER)
} avrt;

enum { CLOSING_GRACE_MS = 4000, WORKER_STACK = 2 << 20 };

static atomic_bool wants_quit;
static bool has_terminal;

static const wchar_t *widen(const char *text, wchar_t wide[TRUCE_MAX_PATH]) {
  if (!MultiByteToWideChar(CP_UTF8, 0, text, -1, wide, TRUCE_MAX_PATH)) wide[0] = 0;
  return wide;
}

static BOOL WINAPI note_quit(DWORD event) {
  wants_quit = true;
  // After any other event, Windows ends the process as soon as this returns.
  if (event != CTRL_C_EVENT && event != CTRL_BREAK_EVENT) Sleep(CLOSING_GRACE_MS);
  return TRUE;
}

static bool is_redirected(DWORD stream) { return GetFileType(GetStdHandle(stream)) != FILE_TYPE_UNKNOWN; }

// A program with a window starts with no console, and with streams only where they were redirected.
static void use_console(bool is_new) {
  const bool has_out = is_redirected(STD_OUTPUT_HANDLE), has_error = is_redirected(STD_ERROR_HANDLE);
  const bool has_console = is_new ? AllocConsole() : AttachConsole(ATTACH_PARENT_PROCESS);
  has_terminal = has_console || has_error;
  if (!has_console) return;
  if (!has_out) freopen("CONOUT$", "w", stdout);
  if (!has_error) freopen("CONOUT$", "w", stderr);
  SetConsoleOutputCP(CP_UTF8);
  SetConsoleCtrlHandler(note_quit, TRUE);
}

char **system_start(int *count, char **arguments) {
  use_console(false);
  system_bind("avrt.dll", AVRT_FUNCTIONS(LIBRARY_NAME), &avrt);

  // main's own arguments are in the ANSI code page.
  wchar_t **wide = CommandLineToArgvW(GetCommandLineW(), count);
  arguments = calloc((size_t)*count + 1, sizeof *arguments);
  if (!wide || !arguments) exit(EXIT_FAILURE);
  for (int i = 0; i < *count; i++) {
    const size_t length = wcslen(wide[i]), capacity = 3 * length + 1;
    if (!(arguments[i] = malloc(capacity))) exit(EXIT_FAILURE);
    truce_utf16_to_utf8((const uint8_t *)wide[i], length, arguments[i], capacity);
  }
  LocalFree(wide);
  return arguments;
}

bool system_wants_quit(void) { return wants_quit; }

void system_need_terminal(void) {
  if (!has_terminal) use_console(true);
}

void system_tell_failure(const char *line) {
  fprintf(stderr, "%s\n", line);
  wchar_t text[TRUCE_MAX_PATH], title[TRUCE_MAX_PATH];
  if (!has_terminal) MessageBoxW(NULL, widen(line, text), widen(truce_plugin.name, title), MB_ICONERROR);
}

bool system_variable(const char *name, char *value, size_t capacity) {
  wchar_t wide_name[TRUCE_MAX_PATH], found[TRUCE_MAX_PATH];
  const DWORD length = GetEnvironmentVariableW(widen(name, wide_name), found, TRUCE_MAX_PATH);
  truce_utf16_to_utf8((const uint8_t *)found, length < TRUCE_MAX_PATH ? length : 0, value, capacity);
  return *value;
}

double system_seconds(void) { return (double)GetTickCount64() / 1000; }

void system_sleep(uint32_t milliseconds) { Sleep(milliseconds); }

static DWORD WINAPI run_worker(void *argument) {
  worker_t *worker = argument;
  DWORD task = 0;
  if (!avrt.AvSetMmThreadCharacteristicsW || !avrt.AvSetMmThreadCharacteristicsW(L"Pro Audio", &task))
    SetThreadPriority(GetCurrentThread(), THREAD_PRIORITY_TIME_CRITICAL);
  worker->run(worker);
  return 0;
}

bool system_start_worker(worker_t *worker, void (*run)(worker_t *worker)) {
  worker->run = run;
  worker->stopping = false;
  worker->thread =
      (uintptr_t)CreateThread(NULL, WORKER_STACK, run_worker, worker, STACK_SIZE_PARAM_IS_A_RESERVATION, NULL);
  return worker->thread;
}

void system_stop_worker(worker_t *worker) {
  if (!worker->thread) return;
  worker->stopping = true;
  WaitForSingleObject((HANDLE)worker->thread, INFINITE);
  CloseHandle((HANDLE)worker->thread);
  worker->thread = 0;
}

bool system_bind(const char *library, const char *names, void *table) {
  FARPROC *const first = table;
  if (*first) return true;
  // Never from the app's own folder, which may be Downloads.
  const HMODULE module = LoadLibraryExA(library, NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
  for (FARPROC *slot = first; module && *names; names += strlen(names) + 1) {
    if ((*slot++ = GetProcAddress(module, names))) continue;
    *first = NULL;
    break;
  }
  return *first;
}

#endif
