"""Writes Android's binary formats, so that tests can make the small and the odd APKs that they need."""

import io
import struct
import zipfile
from xml.etree import ElementTree

ANDROID = "http://schemas.android.com/apk/res/android"
IDS = {
    "theme": 0x000, "name": 0x003, "enabled": 0x00E, "exported": 0x010, "process": 0x011, "authorities": 0x018,
    "priority": 0x01C, "scheme": 0x027, "host": 0x028, "targetActivity": 0x202, "minSdkVersion": 0x20C,
    "versionCode": 0x21B, "targetSdkVersion": 0x270, "pathSuffix": 0x61E, "queryPrefix": 0xFFF,
}  # fmt: skip
NONE = 0xFFFFFFFF
REFERENCE, STRING, INTEGER, BOOLEAN = 0x01, 0x03, 0x10, 0x12


def chunk(kind, header, body=b""):
    return struct.pack("<HHI", kind, 8 + len(header), 8 + len(header) + len(body)) + header + body


class Pool:
    def __init__(self, utf8=False):
        self.utf8, self.strings = utf8, {}

    def index(self, text, key=None):
        return self.strings.setdefault((text, key), len(self.strings))

    def encode(self, text):
        units = text.encode("utf-16-le")
        count = len(units) // 2
        if not self.utf8:
            length = struct.pack("<H", count) if count < 0x8000 else struct.pack("<HH", 0x8000 | count >> 16, count & 0xFFFF)
            return length + units + b"\0\0"
        lengths = [bytes([n]) if n < 0x80 else struct.pack(">H", 0x8000 | n) for n in (count, len(text.encode()))]
        return b"".join(lengths) + text.encode() + b"\0"

    def chunk(self):
        offsets, data = bytearray(), bytearray()
        for text, _ in self.strings:
            offsets += struct.pack("<I", len(data))
            data += self.encode(text)
        header = struct.pack("<5I", len(self.strings), 0, 0x100 * self.utf8, 28 + len(offsets), 0)
        return chunk(0x0001, header, offsets + data + bytes(-len(data) % 4))


def typed(text, pool):
    """(type, data). "@0x7f010000" is a reference."""
    if text.startswith("@0x"):
        return REFERENCE, int(text[1:], 16)
    if text in ("true", "false"):
        return BOOLEAN, NONE * (text == "true")
    return (INTEGER, int(text)) if text.isdigit() else (STRING, pool.index(text))


def binary_xml(source, utf8=False, names=None):
    """`names` gives attributes other names, as obfuscators do; their ids stay."""
    pool, nodes = Pool(utf8), []
    spelled = {name: pool.index((names or {}).get(name, name), name) for name in IDS}

    def add(element):
        attributes = b""
        for name, text in element.attrib.items():
            local = name.rpartition("}")[2]
            space, index = (pool.index(ANDROID), spelled[local]) if "}" in name else (NONE, pool.index(name))
            kind, data = typed(text, pool)
            attributes += struct.pack("<3IHBBI", space, index, data if kind == STRING else NONE, 8, 0, kind, data)
        place, tag = struct.pack("<II", len(nodes) + 1, NONE), struct.pack("<II", NONE, pool.index(element.tag))
        nodes.append(chunk(0x0102, place, tag + struct.pack("<6H", 20, 20, len(element.attrib), 0, 0, 0) + attributes))
        for child in element:
            add(child)
        nodes.append(chunk(0x0103, place, tag))

    add(ElementTree.fromstring(source))
    ids = chunk(0x0180, b"", b"".join(struct.pack("<I", 0x01010000 + number) for number in IDS.values()))
    return chunk(0x0003, b"", pool.chunk() + ids + b"".join(nodes))


def table(values, index="plain", compact=False, package=0x7F):
    """A resources.arsc in which values[i], unless it is None, has the id 0xPP010000 + i."""
    pool, entries, offsets = Pool(utf8=True), b"", {}
    for number, text in enumerate(values):
        if text is not None:
            offsets[number] = len(entries)
            kind, data = typed(text, pool)
            entries += struct.pack("<HHI", 0, 8 | kind << 8, data) if compact else struct.pack("<HHIHBBI", 8, 0, 0, 8, 0, kind, data)
    if index == "sparse":
        flags, rows = 1, [struct.pack("<HH", number, offset // 4) for number, offset in offsets.items()]
    elif index == "offset16":
        flags, rows = 2, [struct.pack("<H", offsets.get(number, 0x3FFFC) // 4) for number in range(len(values))]
    else:
        flags, rows = 0, [struct.pack("<I", offsets.get(number, NONE)) for number in range(len(values))]
    listing = b"".join(rows)
    listing += bytes(-len(listing) % 4)
    header = struct.pack("<BBHIII", 1, flags, 0, len(rows), 84 + len(listing), 64) + bytes(60)
    contents = chunk(0x0200, struct.pack("<I", package) + bytes(276), chunk(0x0201, header, listing + entries))
    return chunk(0x0002, struct.pack("<I", 1), pool.chunk() + contents)


def dex(*classes, version=b"035", at=0, superclass="java.lang.Object"):
    """Just enough of a DEX file to list classes. `at` is its offset in a container."""
    names = [*classes, superclass]
    count = len(names)
    definitions = b"".join(struct.pack("<3I20x", number, 1, count - 1) for number in range(len(classes)))
    start, offsets, data = at + 0x78, bytearray(), bytearray()
    for name in names:
        offsets += struct.pack("<I", start + 8 * count + len(definitions) + len(data))
        data += bytes([len(name) + 2]) + f"L{name.replace('.', '/')};".encode() + b"\0"
    body = offsets + struct.pack(f"<{count}I", *range(count)) + definitions + data
    header = bytearray(b"dex\n" + version + bytes(0x71))
    struct.pack_into("<I", header, 0x20, 0x78 + len(body))
    struct.pack_into("<4I", header, 0x38, count, start, count, start + 4 * count)
    struct.pack_into("<2I", header, 0x60, len(classes), start + 8 * count)
    return bytes(header + body)


def archive(files, stored=("resources.arsc",)):
    """A ZIP file. Stored entries are aligned, as zipalign leaves them."""
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as zipped:
        for name, content in files.items():
            info = zipfile.ZipInfo(name)
            info.compress_type = zipfile.ZIP_STORED if name in stored else zipfile.ZIP_DEFLATED
            padding = -(out.tell() + 30 + len(name)) % 4
            info.extra = struct.pack("<HH", 0xD935, padding) + bytes(padding)
            zipped.writestr(info, content, compresslevel=1)
    return out.getvalue()


def apk(source, files=None, **options):
    return archive({"AndroidManifest.xml": binary_xml(source), **(files or {})}, **options)


def sign_v1(certificate):
    """The files of a JAR signature that names this certificate and proves nothing."""

    def der(tag, *parts):
        return bytes([tag, 0x82]) + struct.pack(">H", sum(map(len, parts))) + b"".join(parts)

    data = der(0x30, der(0x02, b"\1"), der(0x31), der(0x30), der(0xA0, certificate), der(0x31))
    return {"META-INF/CERT.RSA": der(0x30, der(0x06, b"oid"), der(0xA0, data))}


def sign_v2(content, certificate):
    """The APK with a signing block that names this certificate and proves nothing."""

    def sized(data):
        return struct.pack("<I", len(data)) + data

    scheme = struct.pack("<I", 0x7109871A) + sized(sized(sized(sized(b"digests") + sized(sized(certificate)))))
    size = struct.pack("<Q", 8 + len(scheme) + 24)
    block = size + struct.pack("<Q", len(scheme)) + scheme + size + b"APK Sig Block 42"
    (directory,) = struct.unpack("<I", content[-6:-2])
    return content[:directory] + block + content[directory:-6] + struct.pack("<IH", directory + len(block), 0)
