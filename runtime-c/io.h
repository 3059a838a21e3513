/* ---- Input and output ---- */

#if M2C_FREESTANDING
/* The firmware provides this. */
M2C_EXTERN void m2c_port_write(const char *bytes, size_t count);

/* The firmware provides this. It must not return. */
M2C_EXTERN void m2c_port_exit(int status);

/* The firmware provides this. It gives a byte, or -1 at the end. */
M2C_EXTERN int m2c_port_read(void);
#endif

M2C_API void m2c_print(m2c_value value);

M2C_API void m2c_print_text(m2c_value text);

M2C_API void m2c_print_integer(m2c_value integer);

M2C_API void m2c_print_newline(void);

M2C_API void m2c_print_error_line(m2c_value value);

M2C_API m2c_value m2c_read_line(void);

/* Up to and with the next newline, or the code point that reaches 4096 bytes. */
M2C_API m2c_value m2c_read_text(void);

M2C_API M2C_NORETURN void m2c_exit(m2c_value status);

#if !M2C_FREESTANDING
M2C_API m2c_value m2c_arguments(void);

M2C_API m2c_value m2c_read_file(m2c_value path);

M2C_API m2c_value m2c_write_file(m2c_value path, m2c_value contents);

M2C_API m2c_value m2c_list_dir(m2c_value path);

M2C_API double m2c_clock(void);
#endif
