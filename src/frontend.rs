//! Runs each source file through its front end, and links the results.
