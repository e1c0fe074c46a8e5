// Holds our CLAP and VST3 declarations against DPF's, which were written apart from them.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { packagePath } from "../../cli/support/package-root.js";
import { expectAgreement, type Fact, headersIn, layoutFacts, structsIn, textOf } from "./abi-facts.js";
import { missingPackage } from "./availability.js";

const DPF = "/usr/share/dpf/distrho/src";

beforeEach((context) => {
  if (!existsSync(DPF)) missingPackage(context, "DPF's source", "Run: apt-get install dpf-source");
});

test("CLAP's structs, constants and extension ids", async () => {
  const [ours, theirs] = [headersIn(packagePath("wrappers", "clap", "abi")), headersIn(join(DPF, "clap"))];
  const [ourText, theirText] = [textOf(ours), textOf(theirs)];
  const isShared = (name: string) => new RegExp(`\\b${name}\\b`).test(theirText);

  const structs = [...structsIn(ourText)].filter(([type]) => isShared(type));
  const constants = [...new Set(ourText.match(/\bCLAP_[A-Z0-9_]+/g))].filter(isShared);
  expect(structs.length).toBeGreaterThanOrEqual(34);
  expect(constants.length).toBeGreaterThanOrEqual(40);

  const asNumber = (name: string) => {
    const text = new RegExp(`#define ${name} (".*")`).exec(ourText)?.[1];
    return text === undefined ? name : `strcmp(${name}, ${text})`;
  };
  const facts: Fact[] = [
    ...structs.flatMap(([type, members]) => layoutFacts(type, type, members)),
    ...layoutFacts("clap_event_param_value_t", "clap_event_param_mod_t", ["param_id", "key", "value"], {
      value: "amount",
    }),
    ...constants.map((name): Fact => [asNumber(name), asNumber(name)]),
    ["CLAP_TIME_UNITS", "CLAP_BEATTIME_FACTOR"],
    ["CLAP_TIME_UNITS", "CLAP_SECTIME_FACTOR"],
    ["CLAP_NO_ID", "CLAP_INVALID_ID"],
    ['strcmp(CLAP_NATIVE_WINDOW_API, "x11")', 'strcmp(CLAP_WINDOW_API_X11, "x11")'],
  ];
  await expectAgreement(facts, ours, theirs);
});

/** Our name for each type that DPF has too, less its prefix and suffix, and DPF's where that differs. */
const VST3_TYPES = `stream:bstream factory_info class_info class_info_2 class_info_3 factory:plugin_factory_3 bus_info
  component event_list param_queue:param_value_queue param_changes process_setup audio_bus_buffers process_context
  process_data processor:audio_processor context_needs:process_context_requirements param_info
  handler:component_handler controller:edit_controller midi_mapping unit_info units:unit_information timer_handler
  run_loop rect:view_rect frame:plugin_frame view:plugin_view view_scale:plugin_view_content_scale`;

const VST3_INTERFACES = `UNKNOWN:funknown PLUGIN_BASE STREAM:bstream FACTORY:plugin_factory FACTORY_2:plugin_factory_2
  FACTORY_3:plugin_factory_3 COMPONENT EVENT_LIST PARAM_QUEUE:param_value_queue PARAM_CHANGES PROCESSOR:audio_processor
  CONTEXT_NEEDS:process_context_requirements CONTROLLER:edit_controller HANDLER:component_handler MIDI_MAPPING
  UNITS:unit_information RUN_LOOP TIMER_HANDLER VIEW:plugin_view VIEW_SCALE:plugin_view_content_scale FRAME:plugin_frame`;

const VST3_CONSTANTS = `OK FALSE NO_INTERFACE INVALID_ARGUMENT:INVALID_ARG NOT_IMPLEMENTED OUT_OF_MEMORY:NOMEM SEEK_SET
  SEEK_CURRENT:SEEK_CUR SEEK_END MEDIA_AUDIO:AUDIO MEDIA_EVENTS:EVENT INPUT OUTPUT BUS_MAIN:MAIN BUS_AUX:AUX
  BUS_DEFAULT_ACTIVE:DEFAULT_ACTIVE EVENT_NOTE_ON EVENT_NOTE_OFF EVENT_DATA EVENT_POLY_PRESSURE
  EVENT_NOTE_EXPRESSION:EVENT_NOTE_EXP_VALUE EVENT_CONTROLLER:EVENT_LEGACY_MIDI_CC_OUT REALTIME OFFLINE SAMPLE_32
  SAMPLE_64 CONTEXT_PLAYING:PROCESS_CTX_PLAYING CONTEXT_LOOPING:PROCESS_CTX_CYCLE_ACTIVE
  CONTEXT_RECORDING:PROCESS_CTX_RECORDING CONTEXT_HAS_BEATS:PROCESS_CTX_PROJECT_TIME_VALID
  CONTEXT_HAS_TEMPO:PROCESS_CTX_TEMPO_VALID CONTEXT_HAS_BAR:PROCESS_CTX_BAR_POSITION_VALID
  CONTEXT_HAS_LOOP:PROCESS_CTX_CYCLE_VALID CONTEXT_HAS_SIGNATURE:PROCESS_CTX_TIME_SIG_VALID
  NEEDS_BEATS:PROCESS_CTX_NEED_PROJECT_TIME NEEDS_BAR:PROCESS_CTX_NEED_BAR_POSITION NEEDS_LOOP:PROCESS_CTX_NEED_CYCLE
  NEEDS_TEMPO:PROCESS_CTX_NEED_TEMPO NEEDS_SIGNATURE:PROCESS_CTX_NEED_TIME_SIG
  NEEDS_PLAY_STATE:PROCESS_CTX_NEED_TRANSPORT_STATE PARAM_CAN_AUTOMATE PARAM_READ_ONLY PARAM_IS_LIST PARAM_IS_HIDDEN
  PARAM_IS_BYPASS RESTART_PARAM_VALUES_CHANGED RESTART_LATENCY_CHANGED RESTART_PARAM_TITLES_CHANGED`;

const VST3_EVENT_MEMBERS = `bus_index sample_offset ppq_position flags type note_on.channel note_on.pitch note_on.tuning
  note_on.velocity note_on.note_id note_off.channel note_off.pitch note_off.velocity note_off.note_id data.size
  data.type data.bytes poly_pressure.channel poly_pressure.pitch poly_pressure.pressure poly_pressure.note_id
  note_exp_value.type_id note_exp_value.note_id note_exp_value.value midi_cc_out.cc_number midi_cc_out.channel
  midi_cc_out.value midi_cc_out.value2`;

function pairs(list: string): Fact[] {
  return list.split(/\s+/).map((entry) => [entry.replace(/:.*/, ""), entry.replace(/.*:/, "")]);
}

test.each([
  ["Linux and macOS", ""],
  ["Windows", "#define _WIN32 1"],
])("VST3's structs, constants and interface ids on %s", async (_, prelude) => {
  const [ours, theirs] = [headersIn(packagePath("wrappers", "vst3", "abi")), headersIn(join(DPF, "travesty"))];
  const structs = structsIn(textOf(ours));
  const renamed = { count_classes: "num_classes", channel_buffers: "channel_buffers_32" };
  const layouts = pairs(VST3_TYPES).flatMap(([name, theirName]) => {
    // These two members stand for what the struct inherits.
    const members = structs.get(`vst3_${name}_t`)?.filter((member) => member !== "unknown" && member !== "basic");
    expect(members?.length, name).toBeGreaterThan(0);
    return layoutFacts(`vst3_${name}_t`, `struct v3_${theirName}`, members ?? [], renamed);
  });
  // DPF leaves a field out of its text expression, the largest member of an event, so its size is not compared.
  const event = layoutFacts("vst3_event_t", "struct v3_event", VST3_EVENT_MEMBERS.split(/\s+/)).slice(1);
  const idBytes = pairs(VST3_INTERFACES).flatMap(([name, theirName]) =>
    Array.from(
      { length: 16 },
      (_byte, i): Fact => [
        `({ uint8_t id[16]; vst3_reorder_id(id, VST3_${name}_ID.bytes); id[${i}]; })`,
        `v3_${theirName.toLowerCase()}_iid[${i}]`,
      ],
    ),
  );
  const constants = pairs(VST3_CONSTANTS).map(
    ([name, theirName]): Fact => [`VST3_${name}`, `(int32_t)V3_${theirName}`],
  );
  const mono: Fact = ["vst3_usual_speakers(1)", "V3_SPEAKER_M"];
  // DPF is mostly compiled as C++, and names these without their `struct`.
  const bare = ["event_handler", "timer_handler", "attribute_list", "unit_info", "program_list_info"];
  const typedefs = bare.map((name) => `typedef struct v3_${name} v3_${name};`);
  await expectAgreement(
    [...layouts, ...event, ...idBytes, ...constants, mono],
    ours,
    theirs,
    [prelude, ...typedefs].join("\n"),
  );
});
