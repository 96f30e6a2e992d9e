# SPDX-License-Identifier: GPL-2.0
"""Track the simulated displays' values while clients change them, to check any answer.

No two parameters or sensors ever have the same value, and each write stores a new one. Each
parameter has one writer, so its versions have a known order.
"""

from harness import wire
from harness.codes import BACKLIGHT, BLACK_LEVEL, SELECT_SENSOR, SHARPNESS, TEMPERATURE, VOLUME

# necsim's stray replies use contrast, and IDs 1 and 2, so those are left out. Otherwise a stray
# reply could match a real request, which no driver could detect.
PARAMETERS = dict(backlight=BACKLIGHT, volume=VOLUME, sharpness=SHARPNESS, black_level=BLACK_LEVEL)
FIRST_ID = 3
SENSORS = 3
MAXIMUM = 0xffff
VERSIONS = 128


class Variable:
    """A parameter or a sensor of one display."""

    def __init__(self, monitor_id, name, opcode, base, sensor=0):
        self.monitor_id, self.name, self.opcode, self.sensor = monitor_id, name, opcode, sensor
        self._base = base
        # The newest version that may have reached the display, and the newest known to have.
        self.last_sent = self.last_seen = 0

    def __str__(self):
        return f"{self.name} of display {self.monitor_id}"

    def value(self, version):
        return self._base + version % VERSIONS


class Request:
    """A read or a write of a Variable. Create it just before the request is sent."""

    def __init__(self, var, writes=False):
        self.var, self.writes = var, writes
        var.last_sent += writes
        self._oldest = var.last_sent if writes else var.last_seen
        self.value = var.value(self._oldest)

    def __str__(self):
        allowed = [self.var.value(version) for version in self._versions()]
        return f"{'write' if self.writes else 'read'} of {self.var}, which may give {allowed}"

    def _versions(self):
        return range(self._oldest, (self._oldest if self.writes else self.var.last_sent) + 1)

    def accept(self, value):
        """Whether the display had this value, read or echoed, at some time since the request."""
        for version in self._versions():
            if value == self.var.value(version):
                self.var.last_seen = max(self.var.last_seen, version)
                return True
        return False

    def frame(self):
        var = self.var
        if self.writes:
            return wire.set(var.monitor_id, var.opcode, self.value)
        return wire.get(var.monitor_id, var.opcode)

    def accept_frame(self, frame):
        head = f"00{self.var.opcode:04X}00{MAXIMUM:04X}"
        return (frame.id, frame.type, frame.text[:-4]) == \
            (self.var.monitor_id, "DF"[self.writes], head) and self.accept(int(frame.text[-4:], 16))


class Selection:
    """The frame with which a raw client begins to read a sensor."""

    def __init__(self, var):
        self._var = var

    def __str__(self):
        return f"selection of {self._var}"

    def frame(self):
        return wire.set(self._var.monitor_id, SELECT_SENSOR, self._var.sensor)

    def accept_frame(self, frame):
        var = self._var
        return frame == wire.parse(wire.set_reply(var.monitor_id, SELECT_SENSOR, SENSORS,
                                                  var.sensor))


def id_list(count):
    """The monitor IDs to use for so many displays, as a range."""
    return f"{FIRST_ID}-{FIRST_ID + count - 1}"


class Oracle:
    """Gives the displays of a Sim their first values, and holds a Variable for each."""

    def __init__(self, sim):
        self._sim = sim
        self.parameters, self.sensors = [], []
        for name in PARAMETERS:
            sim.set("all", f"{name}.max", MAXIMUM)
        for monitor_id in sim.displays():
            for name, opcode in PARAMETERS.items():
                base = 1024 + VERSIONS * len(self.parameters)
                self.parameters.append(Variable(monitor_id, name, opcode, base))
                sim.set(monitor_id, name, base)
            for sensor in range(1, SENSORS + 1):
                half_degrees = len(self.sensors)
                self.sensors.append(Variable(monitor_id, f"temp{sensor}_input", TEMPERATURE,
                                             half_degrees, sensor))
                sim.set(monitor_id, f"temperature{sensor}", half_degrees / 2)

    def differences(self):
        """A message for each parameter whose value in the Sim contradicts the clients' answers."""
        found = ((Request(var), self._sim.get(var.monitor_id, var.name))
                 for var in self.parameters)
        return [f"necsim has {value} for a {read}" for read, value in found
                if not read.accept(value)]
