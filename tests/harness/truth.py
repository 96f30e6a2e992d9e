# SPDX-License-Identifier: GPL-2.0
"""What simulated displays hold while clients change them, so that any answer can be judged.

No two parameters or sensors ever have the same value, and each write brings a new one. Each
parameter has one writer, so its versions have a known order.
"""

from harness import wire

# Not contrast, and not IDs 1 and 2: necsim's stray replies pose as those, and on a busy machine
# one could arrive just when it has been asked for, which no driver could tell.
PARAMETERS = dict(backlight=0x10, volume=0x62, sharpness=0x8c, black_level=0x92)
FIRST_ID = 3
SELECT_SENSOR, TEMPERATURE, SENSORS = 0x0278, 0x0279, 3
MAXIMUM = 0xffff
VERSIONS = 128


class Cell:
    """A parameter or a sensor of one display."""

    def __init__(self, monitor, name, opcode, base, sensor=0):
        self.monitor, self.name, self.opcode, self.sensor = monitor, name, opcode, sensor
        self._base = base
        # The newest version that may have reached the display, and the newest that is known to.
        self.begun = self.seen = 0

    def __str__(self):
        return f"{self.name} of display {self.monitor}"

    def value(self, version):
        return self._base + version % VERSIONS


class Request:
    """A read or a write of a cell, made just before it is sent."""

    def __init__(self, cell, writes=False):
        self.cell, self.writes = cell, writes
        cell.begun += writes
        self._oldest = cell.begun if writes else cell.seen
        self.value = cell.value(self._oldest)

    def __str__(self):
        allowed = [self.cell.value(version) for version in self._versions()]
        return f"{'write' if self.writes else 'read'} of {self.cell}, which may give {allowed}"

    def _versions(self):
        return range(self._oldest, (self._oldest if self.writes else self.cell.begun) + 1)

    def accept(self, value):
        """Whether the display had this value, read or echoed, at some time since the request."""
        for version in self._versions():
            if value == self.cell.value(version):
                self.cell.seen = max(self.cell.seen, version)
                return True
        return False

    def frame(self):
        cell = self.cell
        if self.writes:
            return wire.set(cell.monitor, cell.opcode, self.value)
        return wire.get(cell.monitor, cell.opcode)

    def accept_frame(self, frame):
        head = f"00{self.cell.opcode:04X}00{MAXIMUM:04X}"
        return (frame.id, frame.type, frame.text[:-4]) == \
            (self.cell.monitor, "DF"[self.writes], head) and self.accept(int(frame.text[-4:], 16))


class Selection:
    """The frame with which a raw client begins to read a sensor."""

    def __init__(self, cell):
        self._cell = cell

    def __str__(self):
        return f"selection of {self._cell}"

    def frame(self):
        return wire.set(self._cell.monitor, SELECT_SENSOR, self._cell.sensor)

    def accept_frame(self, frame):
        cell = self._cell
        return frame == wire.parse(wire.set_reply(cell.monitor, SELECT_SENSOR, SENSORS,
                                                  cell.sensor))


def id_list(count):
    """The IDs for a chain of so many displays."""
    return f"{FIRST_ID}-{FIRST_ID + count - 1}"


class Truth:
    """Gives the displays of a Sim their first values."""

    def __init__(self, sim):
        self._sim = sim
        self.parameters, self.sensors = [], []
        for name in PARAMETERS:
            sim.set("all", f"{name}.max", MAXIMUM)
        for monitor in sim.displays():
            for name, opcode in PARAMETERS.items():
                base = 1024 + VERSIONS * len(self.parameters)
                self.parameters.append(Cell(monitor, name, opcode, base))
                sim.set(monitor, name, base)
            for sensor in range(1, SENSORS + 1):
                half_degrees = len(self.sensors)
                self.sensors.append(Cell(monitor, f"temp{sensor}_input", TEMPERATURE, half_degrees,
                                         sensor))
                sim.set(monitor, f"temperature{sensor}", half_degrees / 2)

    def differences(self):
        """Where the Sim does not hold what the clients have been told."""
        found = ((Request(cell), self._sim.get(cell.monitor, cell.name))
                 for cell in self.parameters)
        return [f"necsim has {value} for a {read}" for read, value in found
                if not read.accept(value)]
