//! The front end for the postfix language.
