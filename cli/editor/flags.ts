/** Every plugin carries the panel, so it is built for size. It must give the same bits as the wasm. */
export const PANEL_FLAGS = [
  "-std=c11",
  "-fPIC",
  "-fvisibility=hidden",
  "-Oz",
  "-Xclang",
  "-Oz",
  "-mcpu=baseline",
  "-fomit-frame-pointer",
  "-fno-unwind-tables",
  "-fno-asynchronous-unwind-tables",
  "-ffp-contract=off",
  "-fno-math-errno",
  "-fno-slp-vectorize",
  "-fno-sanitize=all",
  "-fno-stack-protector",
];
