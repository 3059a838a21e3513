/* ---- Files, folders and the clock ---- */

#if !M2C_FREESTANDING
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

/* Gives (left "PATH: REASON"). */
static m2c_value m2c_file_failure(m2c_value path, const char *reason) {
    m2c_builder message;
    m2c_value text;
    m2c_open_builder(&message);
    m2c_put(&message, m2c_text_span(path).bytes, m2c_text_span(path).size);
    m2c_put_string(&message, ": ");
    m2c_put_string(&message, reason);
    text = m2c_text_of_any(message.bytes, message.size);
    m2c_close_builder(&message);
    return m2c_new1(M2C_TAG_LEFT, text);
}

/* NULL, with errno set, if C would take it for another path. */
static const char *m2c_path_string(m2c_value path) {
    errno = EINVAL;
    return m2c_holds_nul(path) ? NULL : m2c_c_string(path);
}

static FILE *m2c_open_file(m2c_value path, const char *mode) {
    const char *string = m2c_path_string(path);
    return string != NULL ? fopen(string, mode) : NULL;
}

M2C_API m2c_value m2c_read_file(m2c_value path) {
    const size_t block = 16384;
    FILE *file = m2c_open_file(path, "rb");
    m2c_builder contents;
    m2c_value outcome;
    size_t count;
    if (file == NULL) return m2c_file_failure(path, strerror(errno));
    m2c_open_builder(&contents);
    do {
        count = fread(m2c_extend(&contents, block), 1, block, file);
        contents.size -= block - count;
    } while (count == block);
    if (ferror(file)) outcome = m2c_file_failure(path, strerror(errno));
    else outcome = m2c_new1(M2C_TAG_RIGHT, m2c_text_of_any(contents.bytes, contents.size));
    m2c_close_builder(&contents);
    fclose(file);
    return outcome;
}

M2C_API m2c_value m2c_write_file(m2c_value path, m2c_value contents) {
    m2c_span span = m2c_text_span(contents);
    FILE *file;
    bool written;
    m2c_flush(); /* The path may lead to standard output. */
    file = m2c_open_file(path, "wb");
    if (file == NULL) return m2c_file_failure(path, strerror(errno));
    written = fwrite(span.bytes, 1, span.size, file) == span.size;
    if (fclose(file) != 0 || !written) return m2c_file_failure(path, strerror(errno));
    return m2c_new1(M2C_TAG_RIGHT, M2C_ID);
}

#if M2C_POSIX || defined(__MINGW32__)
#include <dirent.h>

static int m2c_order_texts(const void *a, const void *b) {
    return (int)m2c_small_value(m2c_text_compare(*(const m2c_value *)a, *(const m2c_value *)b));
}

M2C_API m2c_value m2c_list_dir(m2c_value path) {
    const char *string = m2c_path_string(path);
    DIR *folder = string != NULL ? opendir(string) : NULL;
    const struct dirent *entry;
    m2c_builder names;
    m2c_value list;
    size_t count = 0;
    if (folder == NULL) return m2c_file_failure(path, strerror(errno));
    m2c_open_builder(&names);
    while ((entry = readdir(folder)) != NULL) {
        m2c_value name;
        if (strcmp(entry->d_name, ".") == 0 || strcmp(entry->d_name, "..") == 0) continue;
        name = m2c_text_of_any(entry->d_name, strlen(entry->d_name));
        *m2c_push_frame(&names, 1) = name;
        count++;
    }
    closedir(folder);
    qsort(names.bytes, count, sizeof(m2c_value), m2c_order_texts);
    list = m2c_list(m2c_top_frame(&names, count), count, M2C_NIL);
    m2c_close_builder(&names);
    return m2c_new1(M2C_TAG_RIGHT, list);
}
#else
M2C_API m2c_value m2c_list_dir(m2c_value path) {
    return m2c_file_failure(path, "this system cannot list folders");
}
#endif

#include <time.h>
M2C_API double m2c_clock(void) {
#if M2C_POSIX
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
#else
    return (double)clock() / CLOCKS_PER_SEC;
#endif
}
#endif
