# SPDX-License-Identifier: GPL-2.0
"""Labels in the driver: the file, its link, its events, and netlink."""

import errno
import select

from harness import sysfs
from harness.cases.guest import GuestCase, unprivileged

LONGEST = "a" + "-_9" * 10
NO_LABELS = [b"1a", b"-a", b"_a", b"all", b"Lobby", b"a b", b"a/b", b"a.b", b"a\nb", b"a\0b",
             b"caf\xc3\xa9", LONGEST.encode() + b"x"]
NO_LISTS = ["", "1", "=a", "0=a", "101=a", "1=a,", "1=a,1=b", "1=a,2=all", "1=a=b", "1= a"]


class Labels(GuestCase):
    def test_file_link_and_events(self):
        sim, bus = self.make_bus("1-2")
        one, two = bus.monitor(1), bus.monitor(2)
        uevents, netlink = self.uevents(), self.netlink(events=True)
        poller = select.poll()
        file = self.enterContext(open(one.path / "label", "rb", buffering=0))
        self.assertEqual(file.read(), b"\n")
        poller.register(file, select.POLLPRI)

        for text, label in (b" lobby\r\n", "lobby"), (LONGEST.encode(), LONGEST), (b"\n", ""):
            self.assertEqual(poller.poll(0), [])
            one.write("label", text)
            self.assertEqual(sysfs.labels(), {label: one.name} if label else {})
            # This is no change, so it must not add an event.
            one.write("label", label)
            self.assertEqual(uevents.wait(NECMON_EVENT="label").get("NECMON_LABEL"), label or None)
            _, event = netlink.event()
            self.assertEqual((event["event"], event.get("label")), ("label", label or None))
            self.assertTrue(poller.poll(0))
            file.seek(0)
            self.assertEqual(file.read().decode(), label + "\n")

        two.write("label", "menu")
        self.assertEqual(uevents.wait(NECMON_EVENT="label")["NAME"], two.name)
        for text in NO_LABELS:
            with self.subTest(text=text), self.assertErrno(errno.EINVAL):
                two.write("label", text)
        with self.assertErrno(errno.EEXIST):
            one.write("label", "menu")
        self.assertEqual([one.read("label"), two.read("label")], ["", "menu"])
        self.assertEqual(netlink.do("monitor-get", bus=0, id=2)["label"], "menu")
        self.assertEqual(uevents.take(NECMON_EVENT="label"), [])
        self.assertEqual(sim.requests(), [])

    def test_label_belongs_to_the_bus_and_id(self):
        bus = self.attach(self.simulate("1-2").path, scan=1)
        bus.wait_for(1)
        _, other = self.make_bus(1)
        uevents, netlink = self.uevents(), self.netlink()

        netlink.do("label-set", bus=0, labels="1=menu,2=lobby")
        self.assertEqual(sysfs.labels(), {"menu": "necmon0-1"})
        for _ in range(2):
            with self.assertErrno(errno.EEXIST):
                other.monitor(1).write("label", "lobby")
            bus.write("scan", 2)
            self.assertEqual(uevents.wait(ACTION="add", NECMON_ID=2)["NECMON_LABEL"], "lobby")
            self.assertEqual(sysfs.labels(), {"menu": "necmon0-1", "lobby": "necmon0-2"})
            bus.write("remove", 2)
            self.assertEqual(uevents.wait(ACTION="remove")["NECMON_LABEL"], "lobby")
            self.assertEqual(sysfs.labels(), {"menu": "necmon0-1"})

        bus.write("add", 2)
        netlink.do("label-set", bus=0, labels="1=lobby,2=menu")
        for labels in NO_LISTS:
            with self.subTest(labels=labels), self.assertErrno(errno.EINVAL):
                netlink.do("label-set", bus=0, labels=labels)
        for number, labels in (0, "1=a,2=a"), (0, "3=a,4=menu"), (1, "1=a,2=menu"):
            with self.subTest(labels=labels), self.assertErrno(errno.EEXIST):
                netlink.do("label-set", bus=number, labels=labels)
        with unprivileged():
            nobody = self.netlink()
            with self.assertErrno(errno.EPERM):
                nobody.do("label-set", bus=0, labels="1=a")
            self.assertEqual(nobody.dump("label-get"),
                             [dict(bus=0, id=1, label="lobby"), dict(bus=0, id=2, label="menu")])
        self.assertEqual(sysfs.labels(), {"lobby": "necmon0-1", "menu": "necmon0-2"})

        bus.detach()
        self.assertEqual(sysfs.labels(), {})
        other.monitor(1).write("label", "lobby")
        self.assertEqual(sysfs.labels(), {"lobby": "necmon1-1"})

        # The longest request.
        full = {n: f"a{n:030}" for n in range(1, 101)}
        netlink.do("label-set", bus=1, labels=",".join(f"{n}={full[n]}" for n in full))
        self.assertEqual([(row["id"], row["label"]) for row in netlink.dump("label-get", bus=1)],
                         list(full.items()))
