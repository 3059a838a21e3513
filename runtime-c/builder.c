/* ---- Building lists, and runs of bytes whose size is not known at first ---- */

M2C_API m2c_value m2c_list(const m2c_value *items, size_t count, m2c_value tail) {
    while (count > 0) tail = m2c_cons(items[--count], tail);
    return tail;
}

/* Puts an item at `end`, the place of a list's M2C_NIL, and gives the new end. */
static m2c_value *m2c_append_item(m2c_value *end, m2c_value item) {
    *end = m2c_cons(item, M2C_NIL);
    return &M2C_SLOT(*end, 1);
}

/* The bytes start in `local`, and move to `blob` when they outgrow it. */
typedef struct {
    char *bytes;
    size_t size, capacity;
    m2c_value blob;
#if M2C_FREESTANDING
    m2c_value local[8];
#else
    m2c_value local[32];
#endif
} m2c_builder;

static void m2c_open_builder(m2c_builder *builder) {
    builder->local[0] = 0;
    builder->bytes = (char *)builder->local;
    builder->size = 0;
    builder->capacity = sizeof builder->local;
    builder->blob = 0;
}

static void m2c_close_builder(m2c_builder *builder) {
    if (builder->blob != 0) m2c_free_blob(builder->blob);
}

static M2C_NOINLINE void m2c_grow_builder(m2c_builder *builder, size_t more) {
    size_t capacity = builder->size + builder->size / 2 + more;
    m2c_value blob = m2c_new_blob(M2C_TAG_TEXT, capacity);
    m2c_copy(M2C_BYTES(blob), builder->bytes, builder->size);
    m2c_close_builder(builder);
    builder->blob = blob;
    builder->bytes = M2C_BYTES(blob);
    builder->capacity = capacity;
}

/* Adds bytes, and gives their place for the caller to fill. */
M2C_INLINE char *m2c_extend(m2c_builder *builder, size_t count) {
    if (M2C_UNLIKELY(count > builder->capacity - builder->size)) m2c_grow_builder(builder, count);
    builder->size += count;
    return builder->bytes + builder->size - count;
}

/* With no builder, writes to the output. */
static void m2c_put(m2c_builder *builder, const char *bytes, size_t count) {
    if (builder == NULL) m2c_write(bytes, count);
    else m2c_copy(m2c_extend(builder, count), bytes, count);
}

static void m2c_put_string(m2c_builder *builder, const char *string) {
    m2c_put(builder, string, m2c_string_size(string));
}

static void m2c_put_byte(m2c_builder *builder, char byte) { m2c_put(builder, &byte, 1); }

/* A builder is also a stack, of frames of this many values. */
static m2c_value *m2c_push_frame(m2c_builder *stack, size_t values) {
    return (m2c_value *)(void *)m2c_extend(stack, values * sizeof(m2c_value));
}

static m2c_value *m2c_top_frame(m2c_builder *stack, size_t values) {
    return (m2c_value *)(void *)(stack->bytes + stack->size) - values;
}

static void m2c_pop_frame(m2c_builder *stack, size_t values) {
    stack->size -= values * sizeof(m2c_value);
}

/* The caller fills it. */
static m2c_value m2c_new_text(size_t size) {
    m2c_value text = m2c_new_blob(M2C_TAG_TEXT, size);
    M2C_BYTES(text)[size] = 0;
    return text;
}

static m2c_value m2c_text_of(const char *bytes, size_t size) {
    m2c_value text = m2c_new_text(size);
    m2c_copy(M2C_BYTES(text), bytes, size);
    return text;
}

/* Closes the builder. */
static m2c_value m2c_built_text(m2c_builder *builder) {
    m2c_value text = m2c_text_of(builder->bytes, builder->size);
    m2c_close_builder(builder);
    return text;
}
