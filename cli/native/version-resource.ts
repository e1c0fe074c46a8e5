const US_ENGLISH_UNICODE = { lang: 0x409, codepage: 1200 };
const VOS_NT_WINDOWS32 = 0x40004;
const VFT_APP = 1;
const VFT_DLL = 2;

/** What Explorer shows under a file's Details. */
export interface VersionInfo {
  /** Up to four are kept. */
  numbers: number[];
  strings: Record<string, string>;
  isApp: boolean;
}

/** Added after the link, since zig would first spend a long time building its resource compiler. */
export async function withVersionResource(
  binary: Buffer,
  { numbers, strings, isApp }: VersionInfo,
  icon?: Uint8Array,
): Promise<Buffer> {
  const { Data, NtExecutable, NtExecutableResource, Resource } = await import("resedit");
  const [major = 0, minor = 0, patch = 0, build = 0] = numbers.map((number) => Math.min(number, 0xffff));
  const [high, low] = [major * 0x10000 + minor, patch * 0x10000 + build];
  const info = Resource.VersionInfo.create({
    lang: US_ENGLISH_UNICODE.lang,
    fixedInfo: {
      fileVersionMS: high,
      fileVersionLS: low,
      productVersionMS: high,
      productVersionLS: low,
      fileOS: VOS_NT_WINDOWS32,
      fileType: isApp ? VFT_APP : VFT_DLL,
    },
    strings: [{ ...US_ENGLISH_UNICODE, values: strings }],
  });
  const executable = NtExecutable.from(binary);
  const resources = NtExecutableResource.from(executable);
  info.outputToResourceEntries(resources.entries);
  if (icon !== undefined) {
    const images = Data.IconFile.from(icon).icons.map(({ data }) => data);
    Resource.IconGroupEntry.replaceIconsForResource(resources.entries, 1, US_ENGLISH_UNICODE.lang, images);
  }
  resources.outputResource(executable);
  return Buffer.from(executable.generate());
}
