"""Shows a VST3's editor in pedalboard until standard input ends, then prints its gain. Argument: the bundle."""

import sys
import threading

import numpy as np
import pedalboard

plugin = pedalboard.load_plugin(sys.argv[1])
done = threading.Event()
threading.Thread(target=lambda: (sys.stdin.read(), done.set()), daemon=True).start()
plugin.show_editor(done)
print(plugin(np.ones((2, 64), np.float32), 48000)[0][-1])
