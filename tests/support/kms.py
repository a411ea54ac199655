# SPDX-License-Identifier: GPL-2.0-only
"""A small KMS client that can also ask for what a careful one never would."""

import array
import contextlib
import ctypes
import mmap
import os
import random
import select
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from PIL import Image

from . import drm_abi as abi
from . import formats
from .pictures import Box, Size

Changes = dict[int, dict[str, int]]  # object, property, value


def _address(values: "array.array[int]") -> int:
    return values.buffer_info()[0]


def _zeros(typecode: str, count: int) -> "array.array[int]":
    return array.array(typecode, [0] * count)


class Blank(NamedTuple):
    """A vertical blank, with its time on the monotonic clock."""

    sequence: int
    time_s: float

    @classmethod
    def of(cls, reply: abi.WaitVblank | abi.VblankEvent) -> "Blank":
        return cls(reply.sequence, reply.seconds + reply.microseconds / 1e6)


class Buffer:
    """A framebuffer and its mapped memory."""

    def __init__(self, card: "Card", handle: int, memory: mmap.mmap, size: Size,
                 pixel_format: str, pitch: int, offset: int) -> None:
        self.card = card
        self.handle = handle
        self.memory = memory
        self.size = size
        self.format = pixel_format
        self.pitch = pitch
        self.offset = offset
        request = abi.AddFb(width=size[0], height=size[1],
                            format=int.from_bytes(formats.FOURCC[pixel_format], "little"))
        request.handles[0] = handle
        request.pitches[0] = pitch
        request.offsets[0] = offset
        self.id = 0
        card.buffers.append(self)
        self.id = abi.ioctl(card.fd, abi.ADD_FB2, request).fb_id

    def draw(self, picture: Image.Image) -> None:
        """Store a picture of the buffer's size. The driver is not told."""
        assert picture.size == self.size, f"a picture of {picture.size} for {self.size}"
        pixels = formats.encode(picture, self.format)
        length = formats.row_bytes(self.size[0], self.format)
        if length == self.pitch:
            self.memory[self.offset:self.offset + len(pixels)] = pixels
            return
        for row in range(self.size[1]):
            start = self.offset + row * self.pitch
            self.memory[start:start + length] = pixels[row * length:(row + 1) * length]

    def dirty(self, clips: Sequence[Box] = ()) -> None:
        """Report damage in the legacy way; with no clips, everywhere."""
        edges = array.array("H", [edge for clip in clips for edge in clip])
        abi.ioctl(self.card.fd, abi.DIRTY_FB, abi.DirtyFb(
            fb_id=self.id, count_clips=len(clips), clips=_address(edges) if clips else 0))

    def close(self) -> None:
        self.card.buffers.remove(self)
        self.memory.close()
        if self.id:
            abi.ioctl(self.card.fd, abi.REMOVE_FB, abi.Id(self.id))
        abi.ioctl(self.card.fd, abi.GEM_CLOSE, abi.Id(self.handle))


class Card:
    """The master of a DRM device that has one plane, one CRTC and one connector."""

    def __init__(self, path: Path) -> None:
        self.fd = os.open(path, os.O_RDWR | os.O_CLOEXEC)
        self.buffers: list[Buffer] = []
        self._active = False
        abi.ioctl(self.fd, abi.SET_CLIENT_CAP, abi.Capability(abi.CLIENT_CAP_ATOMIC, 1))

        crtc, connector, plane = _zeros("I", 1), _zeros("I", 1), _zeros("I", 1)
        abi.ioctl(self.fd, abi.GET_RESOURCES, abi.Resources(
            crtcs=_address(crtc), count_crtcs=1,
            connectors=_address(connector), count_connectors=1))
        abi.ioctl(self.fd, abi.GET_PLANE_RESOURCES, abi.PlaneResources(_address(plane), 1))
        self.crtc, self.connector, self.plane = crtc[0], connector[0], plane[0]
        self._property_ids: dict[str, int] = {}
        for owner in (self.crtc, self.connector, self.plane):
            self.properties(owner)
        self.probe()

    def __enter__(self) -> "Card":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        for buffer in self.buffers:
            buffer.memory.close()
        self.buffers.clear()
        os.close(self.fd)

    def probe(self) -> None:
        """Read the connector's mode and physical size afresh."""
        count = abi.ioctl(self.fd, abi.GET_CONNECTOR,
                          abi.Connector(connector_id=self.connector)).count_modes
        modes = (abi.Mode * count)()
        reply = abi.ioctl(self.fd, abi.GET_CONNECTOR, abi.Connector(
            connector_id=self.connector, modes=ctypes.addressof(modes), count_modes=count))
        self.mode: abi.Mode = modes[0]
        self.size: Size = (self.mode.hdisplay, self.mode.vdisplay)
        self.size_mm: Size = (reply.width_mm, reply.height_mm)

    def driver_name(self) -> str:
        name = ctypes.create_string_buffer(64)
        abi.ioctl(self.fd, abi.GET_VERSION, abi.Version(name_len=63, name=ctypes.addressof(name)))
        return name.value.decode()

    def formats(self) -> list[str]:
        """The plane's formats, of those that the tests can draw in."""
        codes = _zeros("I", 32)
        abi.ioctl(self.fd, abi.GET_PLANE, abi.Plane(
            plane_id=self.plane, count_formats=len(codes), formats=_address(codes)))
        return [name for name, fourcc in formats.FOURCC.items()
                if int.from_bytes(fourcc, "little") in codes]

    def properties(self, owner: int) -> dict[str, int]:
        """The values of an object's properties, by name."""
        ids, values = _zeros("I", 64), _zeros("Q", 64)
        count = abi.ioctl(self.fd, abi.GET_OBJECT_PROPERTIES, abi.ObjectProperties(
            _address(ids), _address(values), len(ids), owner, abi.OBJECT_ANY)).count
        names = [abi.ioctl(self.fd, abi.GET_PROPERTY, abi.Property(prop_id=prop_id)).name.decode()
                 for prop_id in ids[:count]]
        self._property_ids.update(zip(names, ids))
        return dict(zip(names, values))

    def allocate(self, length: int) -> tuple[int, mmap.mmap]:
        """The handle and the mapping of a dumb buffer of at least this many bytes."""
        pages = -(-length // mmap.PAGESIZE)
        dumb = abi.ioctl(self.fd, abi.CREATE_DUMB,
                         abi.CreateDumb(height=pages, width=mmap.PAGESIZE, bpp=8))
        where = abi.ioctl(self.fd, abi.MAP_DUMB, abi.MapDumb(dumb.handle))
        return dumb.handle, mmap.mmap(self.fd, dumb.size, offset=where.offset)

    def buffer(self, size: Size | None = None, pixel_format: str = "XRGB8888",
               pitch: int | None = None, offset: int | None = 0) -> Buffer:
        """A new framebuffer, by default of the mode's size. Padding holds noise.

        With an offset of None the last pixel ends the memory, so that reading past it faults.
        """
        size = size or self.size
        row = formats.row_bytes(size[0], pixel_format)
        pitch = pitch or row
        length = pitch * (size[1] - 1) + row
        handle, memory = self.allocate((offset or 0) + length)
        if offset is None:
            offset = len(memory) - length
        if offset or pitch != row:
            memory[:] = random.Random(pitch).randbytes(len(memory))
        return Buffer(self, handle, memory, size, pixel_format, pitch, offset)

    def export(self, buffer: Buffer) -> int:
        """A dma-buf file descriptor for a buffer."""
        request = abi.Prime(handle=buffer.handle, flags=os.O_RDWR | os.O_CLOEXEC)
        return int(abi.ioctl(self.fd, abi.PRIME_HANDLE_TO_FD, request).fd)

    def import_buffer(self, dma_buf: int, memory: mmap.mmap,
                      pixel_format: str = "XRGB8888") -> Buffer:
        """A framebuffer of the mode's size on a dma-buf, which is drawn through `memory`."""
        handle = abi.ioctl(self.fd, abi.PRIME_FD_TO_HANDLE, abi.Prime(fd=dma_buf)).handle
        pitch = formats.row_bytes(self.size[0], pixel_format)
        return Buffer(self, handle, memory, self.size, pixel_format, pitch, 0)

    @contextlib.contextmanager
    def blob(self, data: bytes) -> Iterator[int]:
        memory = array.array("B", data)
        blob_id = abi.ioctl(self.fd, abi.CREATE_BLOB,
                            abi.CreateBlob(_address(memory), len(data))).blob_id
        try:
            yield blob_id
        finally:
            abi.ioctl(self.fd, abi.DESTROY_BLOB, abi.Id(blob_id))

    def atomic(self, changes: Changes, flags: int = 0) -> None:
        owners = array.array("I", changes)
        counts = array.array("I", [len(values) for values in changes.values()])
        ids, values = array.array("I"), array.array("q")
        for properties in changes.values():
            ids.extend(self._property_ids[name] for name in properties)
            values.extend(properties.values())
        abi.ioctl(self.fd, abi.ATOMIC, abi.Atomic(
            flags, len(owners), _address(owners), _address(counts), _address(ids),
            _address(values)))

    def commit(self, buffer: Buffer, damage: Sequence[Box] = (), source: Size = (0, 0),
               flags: int = 0, **overrides: int) -> None:
        """Show the part of a buffer that starts at `source`, with a modeset if need be.

        Damage is in the buffer's coordinates, and none means everywhere. Further keywords
        replace the values of the plane's properties.
        """
        width, height = self.size
        plane = {
            "FB_ID": buffer.id, "CRTC_ID": self.crtc,
            "SRC_X": source[0] << 16, "SRC_Y": source[1] << 16,
            "SRC_W": width << 16, "SRC_H": height << 16,
            "CRTC_X": 0, "CRTC_Y": 0, "CRTC_W": width, "CRTC_H": height,
        }
        changes = {self.plane: plane}
        with contextlib.ExitStack() as blobs:
            if damage:
                edges = array.array("i", [edge for clip in damage for edge in clip])
                plane["FB_DAMAGE_CLIPS"] = blobs.enter_context(self.blob(edges.tobytes()))
            if not self._active:
                mode_id = blobs.enter_context(self.blob(bytes(self.mode)))
                changes[self.crtc] = {"MODE_ID": mode_id, "ACTIVE": 1}
                changes[self.connector] = {"CRTC_ID": self.crtc}
                flags |= abi.ATOMIC_ALLOW_MODESET
            plane.update(overrides)
            self.atomic(changes, flags)
        if not flags & abi.ATOMIC_TEST_ONLY:
            self._active = True

    def disable(self) -> None:
        """Take the mode and the buffer away. The next commit is a full modeset."""
        self.atomic({self.plane: {"FB_ID": 0, "CRTC_ID": 0}, self.connector: {"CRTC_ID": 0},
                     self.crtc: {"MODE_ID": 0, "ACTIVE": 0}}, abi.ATOMIC_ALLOW_MODESET)
        self._active = False

    def dpms(self, on: bool) -> None:
        abi.ioctl(self.fd, abi.SET_OBJECT_PROPERTY, abi.SetProperty(
            abi.DPMS_ON if on else abi.DPMS_OFF, self._property_ids["DPMS"], self.connector,
            abi.OBJECT_ANY))

    def set_crtc(self, buffer: Buffer) -> None:
        """A legacy modeset."""
        connectors = array.array("I", [self.connector])
        abi.ioctl(self.fd, abi.SET_CRTC, abi.Crtc(
            _address(connectors), 1, self.crtc, buffer.id, mode_valid=1, mode=self.mode))
        self._active = True

    def page_flip(self, buffer: Buffer) -> None:
        """A legacy flip, which wait_for_flip() completes."""
        abi.ioctl(self.fd, abi.PAGE_FLIP, abi.PageFlip(self.crtc, buffer.id, abi.PAGE_FLIP_EVENT))

    def wait_for_flip(self, timeout_s: float = 10) -> Blank:
        """The next event, of a flip or of a blank."""
        ready, _, _ = select.select([self.fd], [], [], timeout_s)
        assert ready, f"no page-flip event in {timeout_s} s"
        event = os.read(self.fd, ctypes.sizeof(abi.VblankEvent))
        return Blank.of(abi.VblankEvent.from_buffer_copy(event))

    def wait_for_blank(self, frames: int = 1, flags: int = 0) -> Blank:
        """drmWaitVBlank(). With no frames to wait for, the last blank."""
        request = abi.WaitVblank(abi.VBLANK_RELATIVE | flags, frames)
        return Blank.of(abi.ioctl(self.fd, abi.WAIT_VBLANK, request))
