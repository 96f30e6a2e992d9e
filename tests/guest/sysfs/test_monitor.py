# SPDX-License-Identifier: GPL-2.0
"""A monitor's files: their modes, units and formats."""

import errno
import stat

from harness import wire
from harness.cases.driver import DriverCase
from harness.codes import BACKLIGHT, INPUT
from harness.waiting import SHORT_MS

LEVELS = {"backlight": 0x0010, "contrast": 0x0012, "black_level": 0x0092, "sharpness": 0x008c,
          "volume": 0x0062}
# File, parameter, text, value on the line.
SETTINGS = [
    *((name, opcode, "17", 17) for name, opcode in LEVELS.items()),
    ("color_temperature", 0x0054, "2600", 0),
    ("color_temperature", 0x0054, "10000", 74),
    ("mute", 0x008d, "1", 1),
    ("mute", 0x008d, "0", 2),
    ("screen_mute", 0x10b6, "1", 1),
    ("screen_mute", 0x10b6, "0", 2),
    ("tile_enable", 0x02d3, "1", 2),
    ("tile_enable", 0x02d3, "0", 1),
    ("picture_mode", 0x021a, "cinema", 5),
    ("aspect", 0x0270, "wide", 3),
    ("tile_columns", 0x02d0, "3", 3),
    ("tile_rows", 0x02d1, "2", 2),
    ("tile_position", 0x02d2, "6", 6),
    ("power_on_delay", 0x02d8, "50", 50),
    ("input_detect", 0x0240, "first", 0),
    ("input_detect", 0x0240, "off", 2),
    ("auto_brightness", 0x022d, "on", 1),
    ("auto_brightness", 0x022d, "off", 0),
    ("ir_lock", 0x10d4, "unlocked", 1),
    ("ir_lock", 0x10d4, "locked", 2),
    ("key_lock", 0x00fb, "unlocked", 0),
    ("key_lock", 0x00fb, "locked", 1),
    ("input", 0x0060, "displayport", 0x0f),
]
WRITABLE = {row[0] for row in SETTINGS} | {"power_mode", "save"}
READ_ONLY = {"id", "model", "serial", "online", "ambient_light", "operating_hours", "diagnosis",
             "timing", *(f"{name}_max" for name in LEVELS)}
# File, the simulator's field, and what each value of that reads as.
READINGS = [
    ("input", "input", {1: "vga", 2: "rgbhv", 3: "dvi", 5: "video1", 0x0d: "option", 0x11: "hdmi",
                        0x12: "hdmi2", 0xff: "255"}),
    ("mute", "mute", {0: "0"}),
    ("picture_mode", "picture_mode", {1: "srgb", 4: "standard", 2: "2"}),
    ("input_detect", 0x0240, {1: "last", 3: "video", 4: "custom"}),
    ("auto_brightness", 0x022d, {2: "mode2"}),
    ("ir_lock", 0x10d4, {3: "custom"}),
    ("ambient_light", 0x02b4, {345: "345"}),
    ("operating_hours", 0x00ff, {1: "0", 2469: "1234", 0xffff: "32767"}),
    ("diagnosis", "diagnosis", {b"\x80\xb0": "fan1 no_signal", b"\x55": "85", b"\0": "ok"}),
    ("timing", "timing", {bytes.fromhex("031a5e176a"): "67500 59.94", bytes(5): "0 0.00"}),
    ("power_mode", "power", {mode: mode for mode in ("standby", "suspend", "off", "on")}),
]
# All the values that the manuals list have names.
NAMED = {
    "input": [*range(1, 8), 0x09, 0x0a, *range(0x0c, 0x15), 0x80, *range(0x82, 0x8a)],
    "picture_mode": [1, *range(3, 10), *range(11, 18), *range(23, 32)],
    "aspect": [*range(1, 8), 10, 11],
}
FORMATS = [
    ("backlight", BACKLIGHT, {b"010": 10, b"0x11": 17, b"0X1a\n": 26, b"80\r\n": 80, b"0": 0}),
    ("input", INPUT, {b"HDMI": 0x11, b"Hdmi1\r\n": 0x11, b"17\n": 0x11, b"0x0F": 0x0f}),
    ("auto_brightness", 0x022d, {b"mode1": 1, b"no": 0, b"1": 1}),
]


def add_locks(sim):
    for opcode, maximum in ("10-D4", 3), ("00-FB", 1):
        sim.set("all", f"{opcode}.supported", 1)
        sim.set("all", f"{opcode}.max", maximum)


class Files(DriverCase):
    def test_access(self):
        sim, bus = self.make_bus(7)
        expected = {f"necmon0-7/{name}": 0o644 for name in WRITABLE} | {"necmon0-7/save": 0o200}
        expected["necmon0-7/label"] = 0o644
        expected |= {f"necmon0-7/{name}": 0o444 for name in READ_ONLY}
        expected |= {f"necmon0/all/{name}": 0o200 for name in WRITABLE}
        self.assertEqual({name: stat.S_IMODE((bus.path.parent / name).stat().st_mode)
                          for name in expected}, expected)
        self.assertEqual({path.name for path in bus.path.glob("all/*")} & READ_ONLY, set())

        identity = [(bus.monitor(7).path / name).read_text()
                    for name in ("id", "model", "serial", "online")]
        self.assertEqual(identity, ["7\n", "P402\n", "3Z00007NA\n", "1\n"])
        self.assertEqual(sim.requests(), [])

    def test_settings(self):
        sim, bus = self.make_bus(1)
        for name in "ir_lock", "key_lock":
            with self.assertErrno(errno.EOPNOTSUPP):
                bus.monitor(1).write(name, "locked")
        add_locks(sim)
        sim.clear_log()
        for name, opcode, text, value in SETTINGS:
            with self.subTest(name, text=text):
                bus.monitor(1).write(name, text)
                self.assertEqual(bus.monitor(1).read(name), text)
        self.assertEqual(wire.of_type("E", sim.take_requests()),
                         [wire.set(1, opcode, value) for _, opcode, _, value in SETTINGS])

        for name, opcode, formats in FORMATS:
            for text, value in formats.items():
                with self.subTest(name, text=text):
                    bus.monitor(1).write(name, text)
                    self.assertEqual(wire.of_type("E", sim.take_requests()),
                                     [wire.set(1, opcode, value)])

        for name, text, error in [("ir_lock", "0", errno.EINVAL),
                                  ("auto_brightness", "mode2", errno.ERANGE)]:
            with self.assertErrno(error):
                bus.monitor(1).write(name, text)
        sim.fault("ignore", request="E10D4")
        with self.assertErrno(errno.EIO):
            bus.monitor(1).write("ir_lock", "unlocked")

        self.assertEqual(sim.get(1, "saves"), 0)
        bus.monitor(1).write("save", 1)
        self.assertEqual(sim.get(1, "saves"), 1)
        for text, mode in ("OFF", "off"), (1, "on"), (4, "off"):
            bus.monitor(1).write("power_mode", text)
            self.assertEqual(sim.get(1, "power"), mode)

    def test_readings(self):
        sim, bus = self.make_bus("1:X651UHD")
        add_locks(sim)
        monitor = bus.monitor(1)
        for name, field, texts in READINGS:
            for value, text in texts.items():
                with self.subTest(name, value=value):
                    sim.set(1, field, value)
                    self.assertEqual(monitor.read(name), text)

        for maximum, name in enumerate(LEVELS, 200):
            sim.set(1, f"{name}.max", maximum)
            self.assertEqual(monitor.number(f"{name}_max"), maximum)

        for name, values in NAMED.items():
            texts = set()
            for value in values:
                sim.set(1, name, value)
                texts.add(monitor.read(name))
            self.assertEqual(len([text for text in texts if text[0].isalpha()]), len(values), texts)

    def test_all_sends_one_frame_for_each_file(self):
        sim, bus = self.make_bus("1-2")
        add_locks(sim)
        bus.write("timeout_ms", SHORT_MS)
        frames = {name: (text, wire.set("*", opcode, value))
                  for name, opcode, text, value in SETTINGS}
        frames = {"save": (1, wire.command("*", "0C")), **frames,
                  "power_mode": ("off", wire.command("*", "C203D6 0004"))}
        self.assertEqual(set(frames), WRITABLE)
        for name, (text, _) in frames.items():
            bus.write(f"all/{name}", text)
        sim.wait_for_request(frames["power_mode"][1])
        self.assertEqual([frame for frame in sim.requests() if wire.parse(frame).id == "*"],
                         [frame for _, frame in frames.values()])
        self.assertEqual([sim.get(n, "volume") for n in (1, 2)], [17, 17])
