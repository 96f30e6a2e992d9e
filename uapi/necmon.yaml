# SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note
name: necmon
protocol: genetlink-c
uapi-header: necmon.h
doc: NEC MultiSync displays on RS-232 lines.

definitions:
  - name: request-flag
    type: flags
    name-prefix: necmon-f-
    entries:
      - name: repeatable
        doc: Safe to send again after silence, a damaged reply or NULL.
      - name: slow
        doc: |
          Wait longer for the reply, and expect the display to be busy afterwards.
          Power, input, PIP input, auto setup and resets need no such flag.
      - name: mergeable
        doc: A later waiting set of the same parameter may go in its place.
      - name: fresh
        doc: Ask the display, not the cache.
      - name: unchecked
        doc: Do not check the value against the display's maximum.
      - name: raw
        doc: |
          Send once, to any ID whether registered or not, and return whatever
          answers it, a NULL or a refusal included. Not with repeatable,
          optional or verify.
      - name: unexplained
        doc: |
          After a refusal, NULL or silence, do not ask whether the display is
          on. The error is then EOPNOTSUPP, EBUSY or ETIMEDOUT where it might be
          EHOSTDOWN.
      - name: optional
        doc: |
          The model may lack this command. After NULL, find out whether the
          display is just busy, and fail with EOPNOTSUPP if it is not. What it
          is known to lack fails at once.
      - name: notice
        doc: |
          For the start of auto ID or auto tiling: reply with the notice that
          ends it, or with the receipt if that refuses. ETIMEDOUT if no notice
          comes in 30 s.
      - name: verify
        doc: Confirm the write, whatever the bus's tunable of that name says.
      - name: no-verify
        doc: Reply at the acknowledgment, or when a broadcast has left.
      - name: outcomes
        doc: |
          For a broadcast that is confirmed: succeed once it has left and each
          display has been asked, and give each one's outcome in the reply.
  - name: event
    type: enum
    entries: [power, input, diagnosis, online, identity, label]
  - name: pacing
    type: enum
    entries: [auto, fixed]

attribute-sets:
  - name: necmon
    attributes:
      - {name: bus, type: u32, doc: The N of necmonN.}
      - {name: id, type: u32, doc: "A monitor ID, 1 to 100."}
      - {name: group, type: u32, doc: "1 to 10 for groups A to J, instead of an ID."}
      - {name: all, type: flag, doc: "Every display, instead of an ID."}
      - name: fd
        type: u32
        doc: |
          The sender's descriptor of this bus's /dev/necmonN. If it is open for
          writing, it stands in for CAP_NET_ADMIN, also in a read's place in the
          queue. Outside the initial network namespace every request needs it.
      - {name: flags, type: u32, enum: request-flag, doc: How to treat the request.}
      - {name: opcode, type: u32, doc: "Page and code: 0x0278 is 02-78."}
      - name: selection
        type: u32
        doc: |
          1 to 255. The parameter's selector is set to this first, with no other
          user's request in between: the sensor for 02-79 and 02-7D, the fan
          for 02-7B, the DisplayPort input for 10-F2.
      - {name: value, type: u32, doc: The number on the line. A set's reply only echoes it.}
      - {name: maximum, type: u32, doc: The maximum as the display reports it. Some report 0.}
      - {name: momentary, type: flag, doc: "The parameter is an action, not a setting."}
      - name: frame-type
        type: u8
        doc: The letter in the header. A request has A (the default), C or E.
      - {name: body, type: binary, doc: "What lies between STX and ETX, 253 bytes at most."}
      - {name: tty, type: string, doc: The name of the port; empty if it is a serdev device.}
      - {name: tty-device, type: u32, doc: "Its device number, as in st_rdev; or 0."}
      - {name: interval-ms, type: u32, doc: As the sysfs file.}
      - {name: timeout-ms, type: u32, doc: As the sysfs file.}
      - {name: retries, type: u32, doc: As the sysfs file.}
      - {name: settle-ms, type: u32, doc: As the sysfs file.}
      - {name: cache-ms, type: u32, doc: As the sysfs file.}
      - {name: poll-ms, type: u32, doc: As the sysfs file.}
      - {name: scan, type: string, doc: "The IDs still to probe, as 1-9,12. May be empty."}
      - {name: add, type: string, doc: IDs to register even though silent.}
      - {name: remove, type: string, doc: IDs to forget.}
      - name: declare
        type: string
        doc: Register these IDs, forget all others and stop looking for any.
      - name: pending
        type: string
        doc: |
          IDs that were found or added but are not listed yet, and those whose
          model and serial number a scan is reading again.
      - {name: model, type: string, doc: Printable ASCII; empty if unknown.}
      - {name: serial, type: string, doc: Printable ASCII; empty if unknown.}
      - {name: online, type: u8, doc: 1 if the display answers and 0 if not.}
      - {name: power, type: u32, doc: "As last seen: 1 on, 2 standby, 3 suspend, 4 off."}
      - {name: input, type: u32, doc: "As last seen: the value of 00-60."}
      - {name: diagnosis, type: string, doc: "As last seen, formatted as in sysfs."}
      - {name: sensors, type: u32, doc: "The number of temperature sensors, once known."}
      - {name: event, type: u32, enum: event, doc: What changed.}
      - name: address
        type: string
        doc: Where a relay takes the frames of a bus on a pty, as tcp://HOST:PORT.
      - name: relayed
        type: u32
        doc: |
          How many bytes a relay has read from the pty's master and then
          delivered or dropped, modulo 2^32. After the first such report, a
          frame counts as sent only when this number covers its last byte.
      - name: relay-error
        type: u32
        doc: The errno for which the relay dropped the last of those bytes, if it did.
      - name: doubled-replies
        type: u32
        doc: How often this ID answered twice. Left out if never, and in notifications.
      - name: pacing
        type: u32
        enum: pacing
        doc: As the sysfs file. In one request with interval-ms, it takes effect after that.
      - name: busy
        type: string
        doc: IDs whose requests wait because of a slow operation. Left out if there are none.
      - {name: stats, type: nest, nested-attributes: stats, doc: The bus's counters.}
      - {name: serdev, type: string, doc: "For a bus that has no tty, its device, as serial0-0."}
      - name: watchdog-id
        type: u32
        doc: As the sysfs file, but setting it does not wait. Left out if it is 0.
      - {name: watchdog-armed, type: flag, doc: "The watchdog is armed, or is being disarmed."}
      - {name: watchdog-nowayout, type: flag, doc: Only a halt or a power-off will disarm it.}
      - {name: verify, type: u32, doc: As the sysfs file.}
      - name: outcome
        type: nest
        nested-attributes: outcome
        multi-attr: true
        doc: One for each display that a broadcast was for.
      - name: garbled
        type: string
        doc: IDs whose last request drew only bytes that are no frames. Left out if there are none.
      - {name: power-told, type: u32, doc: "What the last power command asked for: 1 on, 4 off."}
      - {name: label, type: string, doc: As the sysfs file. Left out if there is none.}
      - name: labels
        type: string
        doc: |
          IDs with their new labels, as 1=menu,2=,7=lobby. An empty label clears
          that ID's, and IDs that are not named keep theirs.
  - name: stats
    doc: As the files in the bus's statistics/.
    attributes:
      - {name: pad, type: pad}
      - {name: tx-frames, type: u64}
      - {name: tx-stalls, type: u64}
      - {name: rx-frames, type: u64}
      - {name: rx-nulls, type: u64}
      - {name: rx-errors, type: u64}
      - {name: rx-bad-check, type: u64}
      - {name: rx-bad-length, type: u64}
      - {name: rx-malformed, type: u64}
      - {name: rx-noise-bytes, type: u64}
      - {name: rx-line-errors, type: u64}
      - {name: rx-echoes, type: u64}
      - {name: rx-late, type: u64}
      - {name: rx-stray, type: u64}
      - {name: timeouts, type: u64}
      - {name: silent-probes, type: u64}
      - {name: retries, type: u64}
      - {name: cache-hits, type: u64}
      - {name: shared-reads, type: u64}
      - {name: merged-writes, type: u64}
      - {name: queue-full, type: u64}
      - {name: raw-bad-frames, type: u64}
      - {name: raw-noise-bytes, type: u64}
      - {name: raw-unread-replies, type: u64}
      - {name: lost-events, type: u64}
  - name: outcome
    attributes:
      - {name: id, type: u32}
      - {name: error, type: u32, doc: "The errno, or 0 if the display holds the value."}
      - {name: rewritten, type: flag, doc: "It missed the broadcast, and was written to by itself."}

operations:
  list:
    - name: bus-get
      doc: Describe a bus, or all of them.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, fd]
        reply: &bus
          attributes: [bus, tty, tty-device, interval-ms, timeout-ms, retries, settle-ms,
                       cache-ms, poll-ms, scan, pending, address, relay-error, pacing, busy,
                       serdev, watchdog-id, watchdog-armed, watchdog-nowayout, verify, garbled]
      dump:
        request:
          attributes: [bus, fd]
        reply: *bus
    - name: bus-set
      doc: |
        Change a bus; if any attribute is wrong, nothing changes. It does not
        wait for scans or registrations. Needs CAP_NET_ADMIN or fd.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, fd, interval-ms, timeout-ms, retries, settle-ms, cache-ms, poll-ms,
                       scan, add, remove, declare, address, relayed, relay-error, pacing,
                       watchdog-id, verify]
    - name: monitor-get
      doc: Describe a display, those of one bus, or all. Sends no frame.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, id, fd]
        reply: &monitor
          attributes: [bus, id, model, serial, online, power, input, diagnosis, sensors, event,
                       doubled-replies, power-told, label]
      dump:
        request:
          attributes: [bus, fd]
        reply: *monitor
    - name: param-get
      doc: Read a parameter. Takes the flags repeatable, fresh and unexplained.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, id, fd, flags, opcode, selection]
        reply: &param
          attributes: [bus, id, opcode, value, maximum, momentary, outcome]
    - name: param-set
      doc: |
        Set a parameter, and confirm it; EIO if a display holds another value.
        Takes the flags repeatable, slow, mergeable, unchecked, verify,
        no-verify and outcomes. For a group or all, the reply holds the bus and
        any outcomes. Needs CAP_NET_ADMIN or fd.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, id, group, all, fd, flags, opcode, selection, value]
        reply: *param
    - name: status-get
      doc: |
        Send a command that is known to change nothing, with its arguments;
        docs/protocol.md lists them. Takes the flags repeatable, fresh,
        unexplained and optional.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, id, fd, flags, body]
        reply: &frame
          attributes: [bus, id, frame-type, body, outcome]
    - name: command
      doc: |
        Send any body; the cache never answers it. Unless it is raw, a set or a
        power command is confirmed. Takes the flags repeatable, slow, raw,
        optional, notice, verify, no-verify and outcomes. For a group or all,
        the reply holds the bus and any outcomes, or the first answer to a raw
        request. Needs CAP_NET_ADMIN or fd.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, id, group, all, fd, flags, frame-type, body]
        reply: *frame
    - {name: bus-add-ntf, doc: A port was attached., notify: bus-get, mcgrp: events}
    - {name: bus-del-ntf, doc: A port was detached., notify: bus-get, mcgrp: events}
    - {name: monitor-add-ntf, doc: A display appeared., notify: monitor-get, mcgrp: events}
    - {name: monitor-del-ntf, doc: A display was removed., notify: monitor-get, mcgrp: events}
    - {name: monitor-change-ntf, doc: A display changed., notify: monitor-get, mcgrp: events}
    - name: stats-get
      doc: Read the counters of a bus, all as of one moment. Sends no frame.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, fd]
        reply:
          attributes: [bus, stats]
    - name: monitor-lock
      doc: |
        Take a display for a job that reads and then writes; EBUSY if another
        socket has it. The lock keeps out only others who ask for it, and ends
        when the socket is closed. Needs CAP_NET_ADMIN or fd.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, id, fd]
    - name: monitor-unlock
      doc: Give it back. It does nothing unless this socket has it.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, id, fd]
    - name: bus-watch
      doc: |
        From now on send this socket the bus's notifications, up to its
        bus-del-ntf. Asking twice changes nothing. Needs fd, which may be closed
        afterwards.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, fd]
    - name: label-get
      doc: List the labels of one bus or of all, also those whose ID has no display.
      attribute-set: necmon
      dump:
        request:
          attributes: [bus, fd]
        reply:
          attributes: [bus, id, label]
    - name: label-set
      doc: |
        Change labels, all at once or not at all; EEXIST if two IDs of any buses
        would have the same. The IDs need no display yet. Needs CAP_NET_ADMIN or
        fd.
      attribute-set: necmon
      do:
        request:
          attributes: [bus, fd, labels]

mcast-groups:
  list:
    - name: events
