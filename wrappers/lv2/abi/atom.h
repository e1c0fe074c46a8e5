// LV2 1.18: atoms, and the messages made of them. Events and properties start at multiples of 8 bytes.
#pragma once

#include "plugin.h"

#define LV2_ATOM__Blank LV2_EXTENSION("atom#Blank")
#define LV2_ATOM__Chunk LV2_EXTENSION("atom#Chunk")
#define LV2_ATOM__Double LV2_EXTENSION("atom#Double")
#define LV2_ATOM__Float LV2_EXTENSION("atom#Float")
#define LV2_ATOM__Int LV2_EXTENSION("atom#Int")
#define LV2_ATOM__Long LV2_EXTENSION("atom#Long")
#define LV2_ATOM__Object LV2_EXTENSION("atom#Object")
#define LV2_ATOM__Path LV2_EXTENSION("atom#Path")
#define LV2_ATOM__Sequence LV2_EXTENSION("atom#Sequence")
#define LV2_ATOM__String LV2_EXTENSION("atom#String")
#define LV2_ATOM__URID LV2_EXTENSION("atom#URID")
#define LV2_MIDI__MidiEvent LV2_EXTENSION("midi#MidiEvent")
#define LV2_PATCH__Get LV2_EXTENSION("patch#Get")
#define LV2_PATCH__Set LV2_EXTENSION("patch#Set")
#define LV2_PATCH__property LV2_EXTENSION("patch#property")
#define LV2_PATCH__value LV2_EXTENSION("patch#value")
#define LV2_TIME__Position LV2_EXTENSION("time#Position")
#define LV2_TIME__bar LV2_EXTENSION("time#bar")
#define LV2_TIME__barBeat LV2_EXTENSION("time#barBeat")
#define LV2_TIME__beat LV2_EXTENSION("time#beat")
#define LV2_TIME__beatUnit LV2_EXTENSION("time#beatUnit")
#define LV2_TIME__beatsPerBar LV2_EXTENSION("time#beatsPerBar")
#define LV2_TIME__beatsPerMinute LV2_EXTENSION("time#beatsPerMinute")
#define LV2_TIME__frame LV2_EXTENSION("time#frame")
#define LV2_TIME__speed LV2_EXTENSION("time#speed")

// `size` counts the body, which follows.
typedef struct {
  uint32_t size, type;
} LV2_Atom;

typedef struct {
  int64_t frames;
  LV2_Atom body;
} LV2_Atom_Event;

// Events follow.
typedef struct {
  LV2_Atom atom;
  uint32_t unit, pad;
} LV2_Atom_Sequence;

// Properties follow.
typedef struct {
  uint32_t id, otype;
} LV2_Atom_Object_Body;

typedef struct {
  uint32_t key, context;
  LV2_Atom value;
} LV2_Atom_Property_Body;

static inline uint64_t lv2_padded(uint64_t size) { return (size + 7) & ~(uint64_t)7; }
