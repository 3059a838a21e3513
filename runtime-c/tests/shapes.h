/* The tables of a program that has no shapes of its own. */

const m2c_half m2c_field_counts[] M2C_FLASH = {M2C_BUILT_IN_FIELD_COUNTS};
const unsigned char m2c_kinds[] M2C_FLASH = {M2C_BUILT_IN_KINDS};
const m2c_half m2c_arities[] M2C_FLASH = {M2C_BUILT_IN_ARITIES};
const m2c_half m2c_choices[] M2C_FLASH = {M2C_BUILT_IN_CHOICES};
const m2c_entry m2c_entries[] M2C_FLASH = {M2C_BUILT_IN_NULLS};
const char *const m2c_names[] M2C_FLASH = {M2C_BUILT_IN_NULLS};
