// The three things that the program does. Each adds its findings to the open line of JSON, and may write floats to
// `output`. All are for the thread that has the rig. cli/measure/meter.ts reads the results.
#pragma once

#include <stdio.h>

#include "rig.h"

// Plays the signal once, and writes the main output, interleaved.
void job_record(rig_t *rig, FILE *output);

// Plays it several times, and writes the seconds of each block: a pass of the plugin, then one of the passthrough.
void job_time(rig_t *rig, FILE *output);

// Plays it over and over while another thread counts where it is.
void job_sample(rig_t *rig, FILE *output);
