# SPDX-License-Identifier: GPL-2.0-only
"""The structures and ioctl numbers of the DRM interface that the tests use."""

import ctypes
import fcntl
from ctypes import c_char, c_int32, c_long, c_size_t, c_uint16, c_uint32, c_uint64
from typing import Any, TypeVar

CLIENT_CAP_ATOMIC = 3
OBJECT_ANY = 0
PAGE_FLIP_EVENT = 0x001
ATOMIC_TEST_ONLY = 0x100
ATOMIC_NONBLOCK = 0x200
ATOMIC_ALLOW_MODESET = 0x400
DPMS_ON = 0
DPMS_OFF = 3
ROTATE = {0: 0x01, 90: 0x02, 180: 0x04, 270: 0x08}
REFLECT_X = 0x10
REFLECT_Y = 0x20
VBLANK_RELATIVE = 0x1
VBLANK_EVENT = 0x4000000

SET_CLIENT_CAP = 0x0D
GEM_CLOSE = 0x09
PRIME_HANDLE_TO_FD = 0x2D
PRIME_FD_TO_HANDLE = 0x2E
GET_VERSION = 0x00
WAIT_VBLANK = 0x3A
GET_RESOURCES = 0xA0
SET_CRTC = 0xA2
GET_CONNECTOR = 0xA7
GET_PROPERTY = 0xAA
REMOVE_FB = 0xAF
PAGE_FLIP = 0xB0
DIRTY_FB = 0xB1
CREATE_DUMB = 0xB2
MAP_DUMB = 0xB3
GET_PLANE_RESOURCES = 0xB5
GET_PLANE = 0xB6
ADD_FB2 = 0xB8
GET_OBJECT_PROPERTIES = 0xB9
SET_OBJECT_PROPERTY = 0xBA
ATOMIC = 0xBC
CREATE_BLOB = 0xBD
DESTROY_BLOB = 0xBE

Request = TypeVar("Request", bound=ctypes.Structure)


def ioctl(fd: int, number: int, request: Request) -> Request:
    """Call a DRM ioctl, which takes its real direction from its own table, and return the reply."""
    read_write = 3 << 30
    fcntl.ioctl(fd, read_write | ctypes.sizeof(request) << 16 | ord("d") << 8 | number, request)
    return request


def _fields(kind: Any, names: str) -> list[tuple[str, Any]]:
    return [(name, kind) for name in names.split()]


class Version(ctypes.Structure):
    _fields_ = (_fields(c_int32, "major minor patch")
                + _fields(c_size_t, "name_len name date_len date desc_len desc"))


class Capability(ctypes.Structure):
    _fields_ = _fields(c_uint64, "capability value")


class Id(ctypes.Structure):
    """The argument of every ioctl that frees an object."""

    _fields_ = _fields(c_uint32, "id pad")


class Prime(ctypes.Structure):
    _fields_ = _fields(c_uint32, "handle flags") + [("fd", c_int32)]


class Resources(ctypes.Structure):
    _fields_ = (_fields(c_uint64, "fbs crtcs connectors encoders")
                + _fields(c_uint32, "count_fbs count_crtcs count_connectors count_encoders "
                                    "min_width max_width min_height max_height"))


class Mode(ctypes.Structure):
    _fields_ = ([("clock_khz", c_uint32)]
                + _fields(c_uint16, "hdisplay hsync_start hsync_end htotal hskew "
                                    "vdisplay vsync_start vsync_end vtotal vscan")
                + _fields(c_uint32, "vrefresh flags type") + [("name", c_char * 32)])


class Crtc(ctypes.Structure):
    _fields_ = ([("connectors", c_uint64)]
                + _fields(c_uint32, "count_connectors crtc_id fb_id x y gamma_size mode_valid")
                + [("mode", Mode)])


class Connector(ctypes.Structure):
    _fields_ = (_fields(c_uint64, "encoders modes props prop_values")
                + _fields(c_uint32, "count_modes count_props count_encoders encoder_id "
                                    "connector_id type type_id connection width_mm height_mm "
                                    "subpixel pad"))


class PlaneResources(ctypes.Structure):
    _fields_ = [("planes", c_uint64), ("count_planes", c_uint32)]


class Plane(ctypes.Structure):
    _fields_ = (_fields(c_uint32, "plane_id crtc_id fb_id possible_crtcs gamma_size count_formats")
                + [("formats", c_uint64)])


class Property(ctypes.Structure):
    _fields_ = (_fields(c_uint64, "values enums") + _fields(c_uint32, "prop_id flags")
                + [("name", c_char * 32)] + _fields(c_uint32, "count_values count_enums"))


class ObjectProperties(ctypes.Structure):
    _fields_ = _fields(c_uint64, "props values") + _fields(c_uint32, "count obj_id obj_type")


class SetProperty(ctypes.Structure):
    _fields_ = [("value", c_uint64)] + _fields(c_uint32, "prop_id obj_id obj_type")


class CreateDumb(ctypes.Structure):
    _fields_ = _fields(c_uint32, "height width bpp flags handle pitch") + [("size", c_uint64)]


class MapDumb(ctypes.Structure):
    _fields_ = _fields(c_uint32, "handle pad") + [("offset", c_uint64)]


class AddFb(ctypes.Structure):
    _fields_ = (_fields(c_uint32, "fb_id width height format flags")
                + _fields(c_uint32 * 4, "handles pitches offsets") + [("modifiers", c_uint64 * 4)])


class DirtyFb(ctypes.Structure):
    _fields_ = _fields(c_uint32, "fb_id flags color count_clips") + [("clips", c_uint64)]


class PageFlip(ctypes.Structure):
    _fields_ = _fields(c_uint32, "crtc_id fb_id flags reserved") + [("user_data", c_uint64)]


class WaitVblank(ctypes.Structure):
    _fields_ = _fields(c_uint32, "type sequence") + _fields(c_long, "seconds microseconds")


class VblankEvent(ctypes.Structure):
    _fields_ = (_fields(c_uint32, "type length") + [("user_data", c_uint64)]
                + _fields(c_uint32, "seconds microseconds sequence crtc_id"))


class Atomic(ctypes.Structure):
    _fields_ = (_fields(c_uint32, "flags count_objs")
                + _fields(c_uint64, "objs count_props props values reserved user_data"))


class CreateBlob(ctypes.Structure):
    _fields_ = [("data", c_uint64)] + _fields(c_uint32, "length blob_id")
