#include "package/signer.h"

#include "base/file.h"
#include "base/hash.h"

#include <inttypes.h>
#include <string.h>

enum { END_RECORD_SIZE = 22, LONGEST_COMMENT = 0xffff, FOOTER_SIZE = 24 };

#define LARGEST_SIGNATURE US_MIB
#define SCHEME_V2 0x7109871aU
#define SCHEME_V3 0xf05368c0U

/* It tells certificates apart, and proves nothing. */
static char *fingerprint(us_span certificate)
{
    const uint64_t hash = us_fnv(US_FNV_START, certificate.bytes, certificate.size);
    return certificate.size ? us_format("%016" PRIx64, hash) : NULL;
}

/* Empty on failure. The caller frees the bytes. */
static us_span read_before(const us_archive *apk, uint64_t end, size_t size)
{
    uint8_t *bytes = us_alloc(size + 1);
    return (us_span){bytes, size <= end && us_archive_read_raw(apk, end - size, bytes, size) ? size : 0};
}

static uint64_t directory_offset(const us_archive *apk)
{
    const uint64_t size = us_archive_size(apk);
    const us_span tail = read_before(
        apk, size, size < END_RECORD_SIZE + LONGEST_COMMENT ? size : END_RECORD_SIZE + LONGEST_COMMENT);
    uint64_t offset = 0;
    for (size_t back = END_RECORD_SIZE; back <= tail.size && !offset; back++) {
        if (memcmp(tail.bytes + tail.size - back, "PK\5\6", 4) == 0)
            offset = us_span_u32(tail, tail.size - back + 16);
    }
    us_free((void *)tail.bytes);
    return offset;
}

static us_span first_item(us_span list)
{
    return us_span_part(list, 4, us_span_u32(list, 0));
}

/* In both schemes: signers, a signer, its signed data, and there the digests and then the certificates. */
static us_span scheme_certificate(us_span scheme)
{
    const us_span data = first_item(first_item(first_item(scheme)));
    return first_item(first_item(us_span_from(data, 4 + (size_t)us_span_u32(data, 0))));
}

static char *block_signer(const us_archive *apk)
{
    const uint64_t end = directory_offset(apk);
    uint8_t footer[FOOTER_SIZE];
    if (end < FOOTER_SIZE || !us_archive_read_raw(apk, end - FOOTER_SIZE, footer, FOOTER_SIZE) ||
        memcmp(footer + 8, "APK Sig Block 42", 16) != 0)
        return NULL;
    const uint64_t size = us_span_u64((us_span){footer, FOOTER_SIZE}, 0);
    const us_span block = read_before(apk, end, size <= LARGEST_SIGNATURE ? size : 0);
    char *signer = NULL;
    for (us_span rest = block; rest.size > FOOTER_SIZE && !signer;) {
        const us_span pair = us_span_part(rest, 8, us_span_u64(rest, 0));
        if (us_span_u32(pair, 0) == SCHEME_V2 || us_span_u32(pair, 0) == SCHEME_V3)
            signer = fingerprint(scheme_certificate(us_span_from(pair, 4)));
        rest = us_span_from(rest, 8 + pair.size);
    }
    us_free((void *)block.bytes);
    return signer;
}

/* Takes one DER element off `*rest`, and gives its content. An indefinite length reaches to the end. */
static us_span take_element(us_span *rest)
{
    const uint32_t first = us_span_u8(*rest, 1);
    const size_t digits = first & 0x80 ? first & 0x7f : 0;
    size_t length = first == 0x80 ? rest->size - 2 : digits ? 0 : first;
    for (size_t i = 0; i < digits && i < 4; i++)
        length = length << 8 | us_span_u8(*rest, 2 + i);
    const us_span content = us_span_part(*rest, 2 + digits, length);
    *rest = us_span_from(*rest, 2 + digits + content.size);
    return content;
}

static us_span element_at(us_span list, int index)
{
    while (index--)
        take_element(&list);
    return take_element(&list);
}

/* PKCS #7: ContentInfo { type, [0] { SignedData { version, digests, content, [0] { certificates } } } } */
static us_span pkcs7_certificate(us_span file)
{
    const us_span certificates = element_at(element_at(element_at(element_at(file, 0), 1), 0), 3);
    us_span rest = certificates;
    take_element(&rest);
    return us_span_part(certificates, 0, certificates.size - rest.size);
}

static char *jar_signer(us_archive *apk)
{
    const char *entry;
    for (size_t i = 0; (entry = us_archive_entry(apk, i)); i++) {
        if (!us_starts_with(entry, "META-INF/") ||
            !(us_ends_with(entry, ".RSA") || us_ends_with(entry, ".DSA") || us_ends_with(entry, ".EC")))
            continue;
        us_span file;
        us_archive_read(apk, entry, LARGEST_SIGNATURE, &file, NULL);
        char *signer = fingerprint(pkcs7_certificate(file));
        us_free((void *)file.bytes);
        return signer;
    }
    return NULL;
}

char *us_apk_signer(us_archive *apk)
{
    char *signer = block_signer(apk);
    return signer ? signer : jar_signer(apk);
}
