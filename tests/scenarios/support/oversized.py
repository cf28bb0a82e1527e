"""One input past each limit of docs/limits.md. test_limits checks the refusals, and `make bench` what they cost.

A case gives the files of a package, of which the first is named to the command, and the words of the refusal.
A number in place of a file's content is the size of a file of zeros.
As a program it lists the cases, or with NAME and FOLDER writes one and prints its path.
"""

import struct
import sys
from pathlib import Path

from support import apk
from support.harness import manifest

MIB = 1 << 20
PLAIN = manifest("p.a", "", target=28)
CASES = {}


def case(words):
    def register(build):
        CASES[build.__name__] = (build, words)

    return register


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb") as file:
            if isinstance(content, int):
                file.truncate(content)
            else:
                file.write(content if isinstance(content, bytes) else content.encode())
    return folder / next(iter(files))


def source(body, application=""):
    return {"AndroidManifest.xml": manifest("p.a", body, target=28, application=application)}


def with_values(**files):
    return source("", 'android:enabled="@bool/b"') | {f"res/values/{name}.xml": text for name, text in files.items()}


def claiming(content, entry, size):
    """The archive, with a list of files that gives `entry` this size."""
    at = content.rindex(entry.encode()) - 46 + 24
    return content[:at] + struct.pack("<I", size) + content[at + 4 :]


def split(name, files=None):
    return apk.apk(f'<manifest package="p.a" split="{name}"/>', files)


def with_dex(*classes):
    return {"a.apk": apk.apk(PLAIN, {"classes.dex": b"".join(classes)})}


def repeating_dex(name, count):
    """Its definitions are all of one class."""
    content = bytearray(apk.dex(name))
    struct.pack_into("<2I", content, 0x60, count, len(content))
    return bytes(content) + struct.pack("<3I20x", 0, 1, 1) * count


def table_of(chunks):
    return apk.chunk(0x0002, bytes(4), apk.chunk(0x0200, struct.pack("<I", 0x7F) + bytes(276), chunks))


TYPE_SPEC = apk.chunk(0x0202, struct.pack("<II", 1, 0))


@case("the file is larger than the limit of 16 MiB")
def text_file():
    return {"AndroidManifest.xml": 1 << 32}


@case("AndroidManifest.xml is larger than the limit of 16 MiB")
def manifest_bomb():
    return {"a.apk": apk.archive({"AndroidManifest.xml": bytes(17 * MIB)})}


@case("AndroidManifest.xml is damaged")
def bomb_that_hides_its_size():
    return {"a.apk": claiming(apk.archive({"AndroidManifest.xml": bytes(17 * MIB)}), "AndroidManifest.xml", 100)}


@case("resources.arsc is larger than the limit of 96 MiB")
def table_bomb():
    return {"a.apk": claiming(apk.apk(PLAIN, {"resources.arsc": "x"}, stored=()), "resources.arsc", 4000 * MIB)}


@case("classes.dex is larger than the limit of 64 MiB")
def dex_bomb():
    return {"a.apk": claiming(apk.apk(PLAIN, {"classes.dex": "x"}), "classes.dex", 65 * MIB)}


@case("base.apk is larger than the limit of 128 MiB")
def inner_bomb():
    return {"a.apks": claiming(apk.archive({"base.apk": "x"}), "base.apk", 129 * MIB)}


@case("it unpacks to more than the limit of 384 MiB")
def many_bombs():
    inner = apk.apk('<manifest package="p.a" split="s"/>', {"classes.dex": apk.dex("a.B") + bytes(8 * MIB)})
    return {"a.apks": apk.archive({f"{i}.apk": inner for i in range(49)})}


@case("its resource tables are larger than the limit of 96 MiB")
def many_tables():
    table = table_of(apk.chunk(0x7777, b"", bytes(8 * MIB)))
    inner = apk.apk('<manifest package="p.a" split="s"/>', {"resources.arsc": table}, stored=())
    return {"a.apks": apk.archive({f"{i}.apk": inner for i in range(13)})}


@case("its list of files is past the limit of 200000 entries")
def zip_entries():
    entry = b"PK\1\2" + bytes(24) + struct.pack("<H", 1) + bytes(16) + b"a"
    count, head = 200001, b"PK\3\4" + bytes(26)
    end = struct.pack("<4sQ2H2I4Q", b"PK\6\6", 44, 45, 45, 0, 0, count, count, count * len(entry), len(head))
    locator = struct.pack("<4sIQI", b"PK\6\7", 0, len(head) + count * len(entry), 1)
    return {"a.apk": head + entry * count + end + locator + b"PK\5\6" + bytes(4) + b"\xff" * 12 + bytes(2)}


@case("entries or 16 MiB")
def zip_names():
    return {"a.apk": apk.archive({f"{i:060000}": "" for i in range(290)})}


@case("the limit of 256 splits")
def splits():
    return {"a.apks": apk.archive({f"{i}.apk": split(f"s{i}") for i in range(257)})}


@case("the limit of 64 nested elements")
def nesting():
    return source("<a>" * MIB)


@case("the limit of 64 nested elements")
def binary_nesting():
    return {"a.apk": apk.apk(manifest("p.a", "<a>" * 63 + "</a>" * 63))}


@case("the limit of 64 nested elements")
def markup_nesting():
    return with_values(a='<resources><string name="s">' + "<b>" * MIB)


@case("the limit of 200000 elements")
def elements():
    return source("<a/>" * MIB)


@case("the limit of 256 attributes")
def attributes():
    return source("<a" + "".join(f' a{i}=""' for i in range(90000)) + "/>")


@case("a tag or a text is longer than the limit of 1 MiB")
def long_tag():
    return source("<a" + ' a=""' * (3 * MIB) + "/>")


@case("the limit of 256 namespace prefixes")
def prefixes():
    return source(("<a" + "".join(f' xmlns:a{i}="u"' for i in range(200)) + ">") * 2)


@case("its XML expands past the limit of 64 MiB")
def attributes_in_all():
    return source(("<a" + "".join(f' {chr(97 + i)}=""' for i in range(26)) + "/>") * 70000)


@case("the limit of 100 entities")
def entities():
    return {"m.xml": "<!DOCTYPE m [" + "".join(f'<!ENTITY e{i} "x">' for i in range(101)) + "]>" + PLAIN}


@case("its entities expand past the limit of 8 MiB")
def entity_expansion():
    laughs = '<!ENTITY e0 "ha-ha-ha-ha">' + "".join(f'<!ENTITY e{i + 1} "{f"&e{i};" * 10}">' for i in range(12))
    return {"m.xml": f"<!DOCTYPE m [{laughs}]>" + manifest("p.a", "", application='android:label="&e12;"')}


@case("the entity own is external, and those are never read")
def external_entity():
    return {"m.xml": '<!DOCTYPE m [<!ENTITY own SYSTEM "own.txt">]>' + manifest("p.a", "&own;"), "own.txt": "text"}


@case("the limit of 20000 components")
def components():
    return source('<service android:name="S"/>' * 20001)


@case("the limit of 10000 permissions and other children of <manifest>")
def declarations():
    return {"m.xml": manifest("p.a", "", head='<uses-permission android:name="a.B"/>' * 10000)}


@case("the limit of 50000 filters")
def filters():
    return source(f'<service android:name="S">{"<intent-filter/>" * 50001}</service>')


@case("the limit of 100000 paths and other patterns")
def patterns():
    data = '<data android:path="/" android:ssp="/"/>' * 50001
    return source(f'<service android:name="S"><intent-filter>{data}</intent-filter></service>')


@case("the limit of 1000 actions, categories, schemes or types")
def filter_names():
    actions = "".join(f'<action android:name="a{i}"/>' for i in range(50000))
    return source(f'<service android:name="S"><intent-filter>{actions}</intent-filter></service>')


@case("the limit of 255 characters")
def package_name():
    return {"m.xml": manifest("p." + "a" * 254, "")}


@case("its values expand past the limit of 32 MiB")
def placeholder_expansion():
    script = "android { defaultConfig { manifestPlaceholders = [a: '" + "x" * 500000 + "'] } }"
    return source("", f'android:label="{"${a}" * 100000}"') | {"build.gradle": script}


@case("its values expand past the limit of 32 MiB")
def reference_expansion():
    values = f'<resources><string name="s">{"x" * 500000}</string></resources>'
    return source('<service android:name="@string/s"/>' * 10000) | {"res/values/a.xml": values}


@case("the values are larger than the limit of 48 MiB")
def resource_files():
    return with_values(**dict.fromkeys("abcd", "<resources/>" + f"<!--{' ' * 13000}-->" * 1000))


@case("the limit of 10000 files")
def folder_entries():
    return with_values(**dict.fromkeys(map(str, range(10001)), 0))


@case("the limit of 100000 resource types")
def resource_types():
    return {"a.apk": apk.apk(PLAIN, {"resources.arsc": table_of(TYPE_SPEC * 100001)})}


@case("the limit of 50000000 steps")
def resource_steps():
    text = manifest("p.a", '<service android:name="S" android:enabled="@0x7f020000"/>' * 600, target=28)
    return {"a.apk": apk.apk(text, {"resources.arsc": table_of(TYPE_SPEC * 99999)})}


@case("the limit of 1000000 classes")
def classes():
    return with_dex(repeating_dex("a.B", 1000001))


@case("96 MiB of their names")
def class_names():
    return with_dex(repeating_dex("a" * 120, 800000))


@case("build.gradle: the file is larger than the limit of 1 MiB")
def build_script():
    return source("") | {"build.gradle": 2 * MIB}


@case("the limit of 64 Gradle scripts")
def script_that_applies_itself():
    return source("") | {"build.gradle": "apply from: 'build.gradle'\n" * 2}


if __name__ == "__main__":
    print(write(Path(sys.argv[2]), CASES[sys.argv[1]][0]()) if sys.argv[1:] else "\n".join(CASES))
