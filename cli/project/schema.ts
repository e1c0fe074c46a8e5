// The keys of truce.toml. Each message finishes the sentence "<key> must be ...".
import * as v from "valibot";

const TEXT = "text in quotes";
const text = v.pipe(
  v.string(TEXT),
  v.check((value) => !value.includes("\0"), "text with no null character"),
);
const line = v.pipe(
  v.string(TEXT),
  v.check((value) => value.trim() !== "" && !/\p{Cc}/u.test(value), "one line of text, and not empty"),
);
const flag = v.boolean("true or false, without quotes");
const list = v.array(line, 'a list of text, such as ["a", "b"]');

function matching(pattern: RegExp, expected: string) {
  return v.pipe(v.string(`${expected}, in quotes`), v.regex(pattern, expected));
}

function whole(min: number, max: number) {
  const expected = `a whole number from ${min} to ${max}, without quotes`;
  return v.pipe(
    v.number(expected),
    v.check((value) => Number.isInteger(value) && value >= min && value <= max, expected),
  );
}

function table<Entries extends v.ObjectEntries>(header: string, entries: Entries) {
  const expected = `a table, written ${header}`;
  const notList = v.custom<Record<string, unknown>>((value) => !Array.isArray(value), expected);
  // A key that is absent is reported by the same issue as a wrong table, and config.ts tells them apart.
  return Object.assign(v.pipe(notList, v.object(entries, expected)), { entries });
}

function optional<Entries extends v.ObjectEntries>(entries: Entries) {
  return v.partial(v.object(entries)).entries;
}

const BUNDLE_ID = /^[a-z0-9]+([-_.][a-z0-9]+)*$/;
export const VENDOR_ID = /^[\w-]+(\.[\w-]+)*$/;
export const VENDOR_ID_RULE = 'a reversed domain name in plain letters and digits, such as "com.mycompany"';

const bundleId = matching(BUNDLE_ID, 'lower-case letters and digits with single - _ or . between, such as "my-gain"');
const version = matching(/^\d[!-~]*$/, 'a version, such as "1.2.0"');

const vendor = table("[vendor]", {
  name: line,
  id: matching(VENDOR_ID, VENDOR_ID_RULE),
  ...optional({ url: text, email: text, au_manufacturer: text }),
});

const plugin = table("[[plugin]]", {
  name: line,
  bundle_id: bundleId,
  category: line,
  ...optional({
    source: line,
    crate: line,
    version,
    description: text,
    url: text,
    manual_url: text,
    support_url: text,
    assets: list,
    state_version: whole(0, 0xffffffff),

    clap_name: line,
    clap_features: list,
    vst3_name: line,
    vst3_subcategory: line,
    vst2_name: line,
    lv2_name: line,
    fourcc: text,
    au_name: line,
    au_type: text,
    au_subtype: text,
    au_tag: text,
    au3_name: line,
    au3_subtype: text,
    aax_name: line,
    aax_category: text,

    midi_input: flag,
    midi_output: flag,
    midi_input_ports: whole(0, 255),
    midi_output_ports: whole(0, 255),
    midi2: flag,
    midi2_input: flag,
    midi2_output: flag,

    mute_preview_output: flag,
    windows_icon: text,
    macos_icon: text,
    ios_icon_set: text,
    ios_app_group: text,
    ios_url: text,
    ios_minimum_os_version: text,
    ios_orientations: list,
    ios_scale_editor_to_fit: flag,

    presets: table("[plugin.presets]", optional({ factory_dir: line, user_dir: line })),
    legacy_state: table("[plugin.legacy_state]", optional({ au_keys: list, lv2_uris: list, aax_chunk_ids: list })),
  }),
});

const suite = table("[[suite]]", {
  name: line,
  bundle_id: bundleId,
  ...optional({ plugins: list, exclude_plugins: list, version, description: text }),
});

const scope = v.picklist(["user", "system", "ask"], '"user", "system" or "ask"');
const macosPackaging = optional({ notarize: flag, welcome_html: text, license_html: text });
const windowsPackaging = optional({
  publisher: text,
  publisher_url: text,
  installer_icon: text,
  welcome_bmp: text,
  license_rtf: text,
  app_id: text,
});

const PLUGINS = "one or more tables, each written [[plugin]] with double brackets";

export const CONFIG_SCHEMA = v.object({
  vendor,
  plugin: v.pipe(v.array(plugin, PLUGINS), v.minLength(1, PLUGINS)),
  ...optional({
    build: table("[build]", optional({ formats: list })),
    automation: table("[automation]", optional({ min_subblock_samples: whole(0, 0xffffffff) })),
    suite: v.array(suite, "tables, each written [[suite]] with double brackets"),
    packaging: table("[packaging]", optional({ formats: list, preferred_scope: scope })),
    macos: table("[macos.packaging]", optional({ packaging: table("[macos.packaging]", macosPackaging) })),
    windows: table("[windows.packaging]", optional({ packaging: table("[windows.packaging]", windowsPackaging) })),
    ios: table("[ios]", optional({ minimum_os_version: text })),
  }),
});

/** truce.toml as written, with no defaults filled in. */
export type Config = v.InferOutput<typeof CONFIG_SCHEMA>;
export type PluginConfig = Config["plugin"][number];
export type VendorConfig = Config["vendor"];
