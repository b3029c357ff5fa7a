use trilume_host::*;

use crate::outside::*;

// Error
kept! { fn f(a: Error) -> Error { a } }
kept! { fn f(a: ErrorKind, b: impl Into<String>) -> Error { Error::new(a, b) } }
kept! { fn f(a: Error, b: impl AsRef<path::Path>) -> Error { Error::in_file(a, b) } }
kept! { fn f(a: &Error) -> ErrorKind { Error::kind(a) } }
kept! { fn f<'this>(a: &'this Error) -> Option<&'this path::Path> { Error::file(a) } }
kept! { fn f(a: &Error) -> Option<Place> { Error::place(a) } }
kept! { fn f(a: &Error) -> Option<trilume::Error> { Error::refusal(a) } }
implements! { Error: From<io::Error>, From<trilume::Error>, Send, Sync, error::Error, fmt::Debug, fmt::Display }

// ErrorKind
kept! { fn f(a: ErrorKind) -> ErrorKind { a } }
kept! { fn f(a: io::ErrorKind) -> ErrorKind { ErrorKind::Io(a) } }
kept! { fn f() -> ErrorKind { ErrorKind::Malformed } }
kept! { fn f() -> ErrorKind { ErrorKind::Unsupported } }
kept! { fn f() -> ErrorKind { ErrorKind::TooLarge } }
kept! { fn f() -> ErrorKind { ErrorKind::InvalidArgument } }
kept! { fn f() -> ErrorKind { ErrorKind::Stopped } }
implements! { ErrorKind: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug }

// Place
kept! { fn f(a: Place) -> Place { a } }
kept! { fn f(a: usize) -> Place { Place::Line(a) } }
kept! { fn f(a: usize) -> Place { Place::Offset(a) } }
implements! { Place: Clone, Copy, Eq, PartialEq, Send, Sync, fmt::Debug }

// Result
kept! { fn f<T, E>(a: Result<T, E>) -> std::result::Result<T, E> { a } }
