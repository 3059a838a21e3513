//! Makes M's curried lambdas into functions and constructors.
