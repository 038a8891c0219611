#include "base/error.h"
#include "table/source.h"

#include <zlib.h>

enum { CHUNK = 1 << 16, GZIP_WINDOW = 15 + 16 };

static bool starts_gzip(const unsigned char *bytes, size_t size) {
    return size >= 2 && bytes[0] == 0x1F && bytes[1] == 0x8B;
}

static mortlaw_status inflate_all(z_stream *stream, source *plain, mortlaw_error *error) {
    for (;;) {
        mortlaw_status status = source_reserve(plain, CHUNK, error);
        if (status != MORTLAW_OK) {
            return status;
        }
        stream->next_out = (unsigned char *)plain->bytes + plain->size;
        stream->avail_out = CHUNK;
        int code = inflate(stream, Z_NO_FLUSH);
        plain->size += CHUNK - stream->avail_out;
        plain->bytes[plain->size] = '\0';
        if (code == Z_STREAM_END && starts_gzip(stream->next_in, stream->avail_in)) {
            inflateReset(stream); /* files that were joined after compression */
        } else if (code == Z_STREAM_END) {
            return source_reserve(plain, 0, error);
        } else if (code != Z_OK) {
            return BAD_INPUT(error, "%s is a gzip file that is %s", plain->name,
                             code == Z_BUF_ERROR ? "cut short" : "damaged");
        }
    }
}

mortlaw_status source_gunzip(source *s, mortlaw_error *error) {
    z_stream stream = {.next_in = (unsigned char *)s->bytes, .avail_in = (unsigned)s->size};
    if (!starts_gzip(stream.next_in, s->size)) {
        return MORTLAW_OK;
    }
    if (inflateInit2(&stream, GZIP_WINDOW) != Z_OK) {
        return NO_MEMORY(error);
    }
    source plain = {.name = s->name};
    mortlaw_status status = inflate_all(&stream, &plain, error);
    inflateEnd(&stream);
    source_free(s);
    *s = plain;
    return status;
}
