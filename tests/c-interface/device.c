#include "device.h"

#include <stddef.h>
#include <stdint.h>
#include <string.h>

int8_t same_i8(int8_t n) { return n; }
int16_t same_i16(int16_t n) { return n; }
int32_t same_i32(int32_t n) { return n; }
int64_t same_i64(int64_t n) { return n; }
uint8_t same_u8(uint8_t n) { return n; }
uint16_t same_u16(uint16_t n) { return n; }
uint32_t same_u32(uint32_t n) { return n; }
uint64_t same_u64(uint64_t n) { return n; }
int same_int(int n) { return n; }
size_t same_size(size_t n) { return n; }

bool differ(bool a, bool b) { return a != b; }

const char *after_space(const char *line) { return strchr(line, ' ') + 1; }

static uint32_t count;

void tick(void) { count++; }

uint32_t ticks(void) { return count; }

void *counter(void) { return &count; }

void store(void *place, uint32_t n) { *(uint32_t *)place = n; }
