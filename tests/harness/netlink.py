# SPDX-License-Identifier: GPL-2.0
"""A generic netlink client that knows the family only from uapi/necmon.yaml.

Operations and attributes go by their names there, with "_" for "-" in attributes.
"""

import functools
import os
import select
import socket
import struct
from collections import defaultdict, deque, namedtuple

from harness.paths import ROOT
from harness.waiting import TIMEOUT

SPEC = ROOT / "uapi/necmon.yaml"
NETLINK_GENERIC, SOL_NETLINK = 16, 270
NETLINK_ADD_MEMBERSHIP, NETLINK_CAP_ACK, NETLINK_EXT_ACK = 1, 10, 11
NLMSG_ERROR, NLMSG_DONE = 2, 3
REQUEST, ACK, DUMP = 0x1, 0x4, 0x300
NLMSGERR_ATTR_MSG = 1
CTRL_ID, CTRL_CMD_GETFAMILY = 0x10, 3
CTRL_ATTR_FAMILY_ID, CTRL_ATTR_FAMILY_NAME, CTRL_ATTR_MCAST_GROUPS = 1, 2, 7
CTRL_ATTR_MCAST_GRP_ID = 2
HEADER = struct.Struct("IHHII")
INTEGERS = {"u8": struct.Struct("B"), "u32": struct.Struct("I"), "u64": struct.Struct("Q")}

Attribute = namedtuple("Attribute", "number name type names nested repeats")
Message = namedtuple("Message", "type payload")


class NetlinkError(OSError):
    """A refusal. self.message is the text of the extended ack, or empty."""

    def __init__(self, number, message):
        super().__init__(number, f"{os.strerror(number)}: {message}")
        self.message = message


def attribute(number, payload):
    return struct.pack("HH", 4 + len(payload), number) + payload + bytes(-len(payload) % 4)


def _each_attribute(data):
    while data:
        length, number = struct.unpack_from("HH", data)
        yield number & 0x3fff, data[4:length]
        data = data[length + -length % 4:]


def _attributes(data):
    return dict(_each_attribute(data))


class Spec:
    def __init__(self):
        # Imported late: the import takes seconds in a guest, and most tests do not need it.
        import yaml

        spec = yaml.load(SPEC.read_text(), yaml.CSafeLoader)
        enums = {enum["name"]: [entry["name"] if isinstance(entry, dict) else entry
                                for entry in enum["entries"]] for enum in spec["definitions"]}
        self.sets = {}
        for each in spec["attribute-sets"]:
            rows = [Attribute(number, row["name"].replace("-", "_"), row["type"],
                              enums.get(row.get("enum")), row.get("nested-attributes"),
                              row.get("multi-attr"))
                    for number, row in enumerate(each["attributes"], 1)]
            self.sets[each["name"]] = {key: row for row in rows for key in (row.number, row.name)}
        self.name = spec["name"]
        self.attributes = self.sets[self.name]
        self.operations = {row["name"]: number
                           for number, row in enumerate(spec["operations"]["list"], 1)}

    def encode(self, **values):
        """Flags are a number or a list of names; a binary value is bytes or text."""
        return b"".join(self._encode(self.attributes[name], value)
                        for name, value in values.items())

    @staticmethod
    def _encode(row, value):
        if isinstance(value, list):
            value = sum(1 << row.names.index(name) for name in value)
        if isinstance(value, str):
            value = value.encode("latin-1") + b"\0" * (row.type == "string")
        elif not isinstance(value, bytes):
            value = b"" if row.type == "flag" else INTEGERS[row.type].pack(value)
        return attribute(row.number, value)

    def decode(self, data, nested=None):
        known = self.sets[nested or self.name]
        found = {}
        for number, value in _each_attribute(data):
            row = known[number]
            if row.repeats:
                found.setdefault(row.name, []).append(self._decode(row, value))
            elif row.type != "pad":
                found[row.name] = self._decode(row, value)
        return found

    def _decode(self, row, data):
        if row.nested:
            return self.decode(data, row.nested)
        if row.type in INTEGERS:
            number, = INTEGERS[row.type].unpack(data)
            return row.names[number] if row.names else number
        if row.type == "string":
            return data.removesuffix(b"\0").decode("latin-1")
        return True if row.type == "flag" else data


spec = functools.cache(Spec)


class Netlink:
    """One socket, for one thread. Any number of requests may be waiting on it."""

    def __init__(self, events=False):
        self.socket = socket.socket(socket.AF_NETLINK, socket.SOCK_RAW, NETLINK_GENERIC)
        self.socket.setsockopt(SOL_NETLINK, NETLINK_CAP_ACK, 1)
        self.socket.setsockopt(SOL_NETLINK, NETLINK_EXT_ACK, 1)
        self._sequence = 0
        self._inbox = defaultdict(deque)
        family = self.resolve(spec().name)
        self.family, = struct.unpack("H", family[CTRL_ATTR_FAMILY_ID])
        if events:
            group, = _attributes(family[CTRL_ATTR_MCAST_GROUPS]).values()
            self.socket.setsockopt(SOL_NETLINK, NETLINK_ADD_MEMBERSHIP,
                                   _attributes(group)[CTRL_ATTR_MCAST_GRP_ID])

    def close(self):
        self.socket.close()

    def resolve(self, name):
        """Ask the controller about any family: {attribute number: bytes}."""
        request = attribute(CTRL_ATTR_FAMILY_NAME, name.encode() + b"\0")
        sequence = self.send_raw(CTRL_CMD_GETFAMILY, request, family=CTRL_ID)
        return _attributes(self._payloads(sequence, TIMEOUT)[0])

    def send_raw(self, command, payload=b"", flags=REQUEST | ACK, family=None):
        """Send any bytes behind the headers; returns the sequence number, for replies()."""
        self._sequence += 1
        body = struct.pack("BBH", spec().operations.get(command, command), 1, 0) + payload
        self.socket.send(HEADER.pack(HEADER.size + len(body), family or self.family, flags,
                                     self._sequence, 0) + body)
        return self._sequence

    def send(self, operation, /, **values):
        """Start a request; returns its sequence number, for replies()."""
        return self.send_raw(operation, spec().encode(**values))

    def receive(self, sequence, timeout=TIMEOUT):
        """The next Message with this sequence number, or None if the socket stays quiet."""
        while not self._inbox.get(sequence):
            if not select.select([self.socket], [], [], timeout)[0]:
                return None
            data = self.socket.recv(65536)
            while data:
                length, kind, _, number, _ = HEADER.unpack_from(data)
                self._inbox[number].append(Message(kind, data[HEADER.size:length]))
                data = data[length + -length % 4:]
        message = self._inbox[sequence].popleft()
        if not self._inbox[sequence]:
            del self._inbox[sequence]
        return message

    def _payloads(self, sequence, timeout):
        payloads = []
        while message := self.receive(sequence, timeout):
            if message.type not in (NLMSG_ERROR, NLMSG_DONE):
                payloads.append(message.payload[4:])
                continue
            error, = struct.unpack_from("i", message.payload)
            if not error:
                return payloads
            extras = message.payload[4 + HEADER.size * (message.type == NLMSG_ERROR):]
            text = _attributes(extras).get(NLMSGERR_ATTR_MSG, b"")
            raise NetlinkError(-error, text[:-1].decode())
        raise AssertionError(f"request {sequence} was not acknowledged in {timeout} s")

    def replies(self, sequence, timeout=TIMEOUT):
        """The replies to a request, once its ack has come; NetlinkError if it was refused."""
        return [spec().decode(payload) for payload in self._payloads(sequence, timeout)]

    def do(self, operation, /, timeout=TIMEOUT, **values):
        """The one reply to a request, or None if there was only the ack."""
        reply, = self.replies(self.send(operation, **values), timeout) or [None]
        return reply

    def dump(self, operation, /, **values):
        return self.replies(self.send_raw(operation, spec().encode(**values), REQUEST | DUMP))

    def event(self, timeout=TIMEOUT):
        """The next notification as (operation, attributes), or None if none comes."""
        if not (message := self.receive(0, timeout)):
            return None
        return list(spec().operations)[message.payload[0] - 1], spec().decode(message.payload[4:])
