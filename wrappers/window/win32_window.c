// A Win32 window's life, its size and its pixels.
#ifdef _WIN32
#include <stdlib.h>
#include <string.h>

#include "win32.h"

// Timers fire on a clock of 15.6 ms, so asking for 16 would give half the rate.
enum { TICK_TIMER = 1, TICK_MS = 15, PLAIN_DPI = 96, MAX_SIDE = 16384, TITLE_UNITS = 512 };
enum { CLASS_NAME_UNITS = 32, APP_ICON = 1 };
#define PER_MONITOR_AWARE_V2 ((HANDLE)(intptr_t)-4)

// This binary, as the linker placed it.
extern IMAGE_DOS_HEADER __ImageBase;
#define MODULE ((HINSTANCE) & __ImageBase)

// For the functions that came with later releases of Windows 10.
static void *find_in_user32(const char *name) { return (void *)GetProcAddress(GetModuleHandleW(L"user32.dll"), name); }

// Other plugins hold other copies of this code.
static void name_class(wchar_t name[CLASS_NAME_UNITS]) {
  memcpy(name, L"Truce", 5 * sizeof *name);
  for (int digit = 0; digit < 16; digit++) name[5 + digit] = (wchar_t)('a' + ((uintptr_t)MODULE >> 4 * digit & 15));
  name[5 + 16] = 0;
}

static int fit_side(double side) { return side < 1 ? 1 : side > MAX_SIDE ? MAX_SIDE : (int)(side + 0.5); }

static void take_size(truce_window_t *window, uint32_t width, uint32_t height) {
  if (width == 0 || height == 0 || (width == window->width && height == window->height)) return;
  uint32_t *pixels = calloc((size_t)width * height, sizeof *pixels);
  if (!pixels) return;
  free(window->pixels);
  window->pixels = pixels;
  window->width = width;
  window->height = height;
  window->listener.resized(window->listener.context, width, height);
}

static void paint(truce_window_t *window) {
  PAINTSTRUCT area;
  HDC device = BeginPaint(window->handle, &area);
  const LONG top = max(area.rcPaint.top, 0), rows = min(area.rcPaint.bottom, (LONG)window->height) - top;
  const BITMAPINFO band = {.bmiHeader = {.biSize = sizeof(BITMAPINFOHEADER),
                                         .biWidth = (LONG)window->width,
                                         .biHeight = -rows, // from the top down
                                         .biPlanes = 1,
                                         .biBitCount = 32}};
  if (rows > 0)
    SetDIBitsToDevice(device, 0, top, window->width, (DWORD)rows, 0, 0, 0, (UINT)rows,
                      window->pixels + (size_t)top * window->width, &band, DIB_RGB_COLORS);
  EndPaint(window->handle, &area);
}

LRESULT CALLBACK truce_win32_procedure(HWND handle, UINT message, WPARAM w, LPARAM l) {
  truce_window_t *window = (truce_window_t *)GetWindowLongPtrW(handle, GWLP_USERDATA);
  if (!window) return DefWindowProcW(handle, message, w, l);
  switch (message) {
  case WM_PAINT: paint(window); return 0;
  case WM_ERASEBKGND: return 1;
  case WM_SIZE: take_size(window, LOWORD(l), HIWORD(l)); return 0;
  case WM_TIMER: window->listener.tick(window->listener.context); return 0;
  case WM_CLOSE: window->close_requested = true; return 0;
  case WM_GETDLGCODE: return window->has_keys ? DLGC_WANTALLKEYS | DLGC_WANTARROWS | DLGC_WANTCHARS | DLGC_WANTTAB : 0;
  case WM_DPICHANGED: {
    const RECT *to = (const RECT *)l;
    SetWindowPos(handle, NULL, to->left, to->top, to->right - to->left, to->bottom - to->top,
                 SWP_NOZORDER | SWP_NOACTIVATE);
    return 0;
  }
  case WM_NCDESTROY:
    truce_window_claim_keys(window, false);
    window->handle = NULL;
    window->close_requested = true;
    break;
  default:
    if (truce_win32_handle_input(window, message, w, l)) return 0;
  }
  return DefWindowProcW(handle, message, w, l);
}

static void resize(truce_window_t *window, double width, double height) {
  RECT outer, inner;
  if (!GetWindowRect(window->handle, &outer) || !GetClientRect(window->handle, &inner)) return;
  SetWindowPos(window->handle, NULL, 0, 0, fit_side(width) + (outer.right - outer.left - inner.right),
               fit_side(height) + (outer.bottom - outer.top - inner.bottom),
               SWP_NOMOVE | SWP_NOZORDER | SWP_NOACTIVATE);
}

void truce_window_set_size(truce_window_t *window, uint32_t width, uint32_t height) { resize(window, width, height); }

// Gives it its first size, and lets messages through from then on.
static void adopt(truce_window_t *window, double width, double height) {
  RECT inner;
  resize(window, width, height);
  if (!GetClientRect(window->handle, &inner)) return;
  SetWindowLongPtrW(window->handle, GWLP_USERDATA, (LONG_PTR)window);
  take_size(window, (uint32_t)inner.right, (uint32_t)inner.bottom);
}

// It is sharp on every monitor, whatever the process has declared. The size is in the units that the caller sees.
static void create_own(truce_window_t *window, const wchar_t *class_name, const char *title, uint32_t width,
                       uint32_t height) {
  HANDLE(WINAPI * set_awareness)(HANDLE) = find_in_user32("SetThreadDpiAwarenessContext");
  UINT(WINAPI * dpi_of)(HWND) = find_in_user32("GetDpiForWindow");
  wchar_t wide_title[TITLE_UNITS] = {0};
  MultiByteToWideChar(CP_UTF8, 0, title, -1, wide_title, TITLE_UNITS - 1);
  const double assumed_dpi = truce_window_system_scale() * PLAIN_DPI;
  HANDLE earlier = set_awareness ? set_awareness(PER_MONITOR_AWARE_V2) : NULL;
  window->handle = CreateWindowExW(0, class_name, wide_title, WS_OVERLAPPEDWINDOW, CW_USEDEFAULT, CW_USEDEFAULT,
                                   CW_USEDEFAULT, CW_USEDEFAULT, NULL, NULL, MODULE, NULL);
  const double growth = earlier && dpi_of ? dpi_of(window->handle) / assumed_dpi : 1;
  adopt(window, width * growth, height * growth);
  if (earlier) set_awareness(earlier);
}

truce_window_t *truce_window_open(uintptr_t parent, const char *title, uint32_t width, uint32_t height,
                                  const truce_window_listener_t *listener) {
  truce_window_t *window = calloc(1, sizeof *window);
  if (!window) return NULL;
  window->listener = *listener;
  window->parent = (HWND)parent;
  wchar_t class_name[CLASS_NAME_UNITS];
  name_class(class_name);
  // This fails, harmlessly, while another of our windows keeps the class.
  RegisterClassW(&(WNDCLASSW){.lpfnWndProc = truce_win32_procedure,
                              .hInstance = MODULE,
                              .hIcon = LoadIconW(MODULE, MAKEINTRESOURCEW(APP_ICON)),
                              .hCursor = LoadCursorA(NULL, IDC_ARROW),
                              .lpszClassName = class_name});
  if (parent) {
    window->handle =
        CreateWindowExW(0, class_name, L"", WS_CHILD | WS_CLIPSIBLINGS, 0, 0, 1, 1, window->parent, NULL, MODULE, NULL);
    adopt(window, width, height);
  } else {
    create_own(window, class_name, title, width, height);
  }
  if (!window->pixels || !SetTimer(window->handle, TICK_TIMER, TICK_MS, NULL)) {
    truce_window_close(window);
    return NULL;
  }
  truce_window_set_visible(window, true);
  return window;
}

void truce_window_close(truce_window_t *window) {
  if (window->handle) {
    SetWindowLongPtrW(window->handle, GWLP_USERDATA, 0);
    truce_window_claim_keys(window, false);
    DestroyWindow(window->handle);
  }
  // A class must not outlive the library that holds its procedure. This succeeds when the last window has gone.
  wchar_t class_name[CLASS_NAME_UNITS];
  name_class(class_name);
  UnregisterClassW(class_name, MODULE);
  free(window->pixels);
  free(window);
}

uintptr_t truce_window_handle(const truce_window_t *window) { return (uintptr_t)window->handle; }

void truce_window_set_visible(truce_window_t *window, bool visible) {
  ShowWindow(window->handle, !visible ? SW_HIDE : window->parent ? SW_SHOWNA : SW_SHOW);
}

bool truce_window_poll(truce_window_t *window) {
  for (MSG message; !window->parent && PeekMessageW(&message, NULL, 0, 0, PM_REMOVE);) {
    if (message.message == WM_QUIT) window->close_requested = true;
    TranslateMessage(&message);
    DispatchMessageW(&message);
    // A tick that takes longer than its period would otherwise keep the caller here for good.
    if (message.message == WM_TIMER && message.hwnd == window->handle) break;
  }
  return !window->close_requested;
}

void truce_window_put(truce_window_t *window, uint32_t x, uint32_t y, uint32_t width, uint32_t height,
                      const uint32_t *pixels) {
  if (!window->handle || x + width > window->width || y + height > window->height) return;
  for (size_t row = 0; row < height; row++)
    memcpy(window->pixels + (y + row) * window->width + x, pixels + row * width, width * sizeof *pixels);
  InvalidateRect(window->handle, &(RECT){(LONG)x, (LONG)y, (LONG)(x + width), (LONG)(y + height)}, FALSE);
}

void truce_window_flush(truce_window_t *window) {
  if (window->handle) UpdateWindow(window->handle);
}

// A host that is unaware of DPI is told 96, and Windows stretches its windows.
double truce_window_system_scale(void) {
  HDC screen = GetDC(NULL);
  const int dpi = GetDeviceCaps(screen, LOGPIXELSX);
  ReleaseDC(NULL, screen);
  return dpi > PLAIN_DPI ? (double)dpi / PLAIN_DPI : 1;
}
#endif
