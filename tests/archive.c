#include "archive.h"

#include <string.h>
#include <zip.h>

static const char WORKBOOK[] = "<workbook><sheets><sheet name='Cover' r:id='a'/>"
                               "<sheet name='Data' r:id='b'/></sheets></workbook>";
static const char RELATIONS[] =
    "<Relationships><Relationship Id='b' Type='x/worksheet' Target='/xl/data.xml'/>"
    "<Relationship Id='a' Type='x/worksheet' Target='cover.xml'/>"
    "<Relationship Id='c' Type='x/sharedStrings' Target='strings.xml'/></Relationships>";

static void add_part(zip_t *archive, const char *path, const char *xml, const char *otherwise) {
    xml = xml == NULL ? otherwise : xml;
    zip_int64_t index =
        zip_file_add(archive, path, zip_source_buffer(archive, xml, strlen(xml), 0), 0);
    zip_set_file_compression(archive, (zip_uint64_t)index, ZIP_CM_STORE, 0);
}

size_t archive_workbook(workbook_parts parts, void *bytes, size_t capacity) {
    zip_source_t *buffer = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_source_keep(buffer);
    zip_t *archive = zip_open_from_source(buffer, ZIP_TRUNCATE, NULL);
    add_part(archive, "xl/workbook.xml", parts.workbook, WORKBOOK);
    add_part(archive, "xl/_rels/workbook.xml.rels", parts.relations, RELATIONS);
    add_part(archive, "xl/cover.xml", parts.cover_sheet, "<worksheet/>");
    add_part(archive, "xl/data.xml", parts.data_sheet, "<worksheet/>");
    add_part(archive, "xl/strings.xml", parts.strings, "<sst/>");
    zip_close(archive);
    zip_source_open(buffer);
    size_t size = (size_t)zip_source_read(buffer, bytes, capacity);
    zip_source_close(buffer);
    zip_source_free(buffer);
    return size < capacity ? size : 0;
}
