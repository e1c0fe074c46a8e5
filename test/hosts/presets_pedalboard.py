"""Loads a .vstpreset in pedalboard, prints the first sample that ones become, and saves it again as pedalboard does.

Arguments: the VST3 bundle, the preset to load and the file to write.
"""

import sys
from pathlib import Path

import numpy as np
import pedalboard

bundle, preset, output = sys.argv[1:]
plugin = pedalboard.load_plugin(bundle)
plugin.load_preset(preset)
print(plugin(np.ones((2, 64), np.float32), 48000)[0][0])
Path(output).write_bytes(plugin.preset_data)
