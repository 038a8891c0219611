/* Runs the command as a user would, in a scratch folder. */
#include "support.h"

#include <ftw.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

static const char *folder;

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place) {
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

static void remove_folder(void *path) {
    assert_int_equal(chdir("/"), 0);
    nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    folder = NULL;
}

static void enter_folder(void) {
    if (folder == NULL) {
        const char *parent = getenv("TMPDIR");
        char *path = mkdtemp(formatted("%s/mortlaw-test-XXXXXX", parent ? parent : "/tmp"));
        release_later(remove_folder, path);
        folder = path;
        assert_int_equal(chdir(path), 0);
    }
}

static const char *take_file(const char *name) {
    FILE *file = fopen(name, "rb");
    assert_non_null(file);
    fseek(file, 0, SEEK_END);
    size_t size = (size_t)ftell(file);
    char *content = calloc(size + 1, 1);
    release_later(free, content);
    fseek(file, 0, SEEK_SET);
    assert_int_equal(fread(content, 1, size, file), size);
    fclose(file);
    remove(name);
    return content;
}

void write_bytes(const char *name, const void *bytes, size_t size) {
    enter_folder();
    FILE *file = fopen(name, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, size, file), size);
    fclose(file);
}

void write_file(const char *name, const char *content) {
    write_bytes(name, content, strlen(content));
}

command_outcome shell(const char *line) {
    enter_folder();
    describe_case("%s", line);
    int folder_length = (int)(strrchr(COMMAND_PATH, '/') - COMMAND_PATH);
    char *script = formatted("PATH='%.*s':$PATH; { %s\n} >../${PWD##*/}.out 2>../${PWD##*/}.err",
                             folder_length, COMMAND_PATH, line);
    char *arguments[] = {"sh", "-c", script, NULL};
    pid_t child = 0;
    int status = 0;
    assert_int_equal(posix_spawnp(&child, "sh", NULL, NULL, arguments, environ), 0);
    assert_int_equal(waitpid(child, &status, 0), child);
    return (command_outcome){WIFEXITED(status) ? WEXITSTATUS(status) : -1,
                             take_file(formatted("%s.out", folder)),
                             take_file(formatted("%s.err", folder))};
}
