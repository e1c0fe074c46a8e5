// The keys of saved state, which are in users' songs. cli/formats/lv2/uris.ts has the same.
#pragma once

// The bytes of docs/state.md.
#define TRUCE_LV2_STATE_KEY "urn:truce-ts:state"
// Pairs of a u32 parameter id and an f32: the ports that do not show their parameter's value.
#define TRUCE_LV2_STALE_PORTS_KEY "urn:truce-ts:stale-ports"
// After the plugin's URI, with a file port's id. It names the port in messages too.
#define TRUCE_LV2_FILE_KEY_FORMAT "#file-%06x"
