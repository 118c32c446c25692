#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <utility>

namespace qlp {

/// A failure that we foresee. A collective function throws it on every rank or on none (see
/// `Comm::agree`), so the caller may carry on. Any other exception may be one rank's alone.
class Error : public std::runtime_error {
 public:
  template <typename... Args>
  explicit Error(fmt::format_string<Args...> message, Args&&... args)
      : std::runtime_error(fmt::format(message, std::forward<Args>(args)...)) {}
};

/// Bad input or usage: exit status 2. The message names the cause and the place.
class InputError : public Error {
 public:
  using Error::Error;
};

}  // namespace qlp
