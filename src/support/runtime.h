#pragma once

#include <string>
#include <utility>
#include <vector>

namespace qlp {

/// Keeps MPI, PETSc and SLEPc running, with one BLAS thread a rank. A program has one.
class Runtime {
 public:
  /// `petsc_options` are command-line words such as `-log_view`.
  explicit Runtime(std::vector<std::string> petsc_options = {});
  Runtime(const Runtime&) = delete;
  Runtime& operator=(const Runtime&) = delete;
  ~Runtime();

 private:
  // PETSc keeps pointers into these until it is finalised.
  std::vector<std::string> words_;
  std::vector<char*> argv_;
};

std::string program_version();

/// Name and version of each library that a result depends on.
std::vector<std::pair<std::string, std::string>> library_versions();

}  // namespace qlp
