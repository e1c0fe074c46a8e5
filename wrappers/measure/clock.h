#pragma once

// [any thread] From any start, and never backwards.
double clock_seconds(void);

// [any thread] For about a fifth of a millisecond.
void clock_pause(void);
