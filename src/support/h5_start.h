#pragma once

namespace qlp::h5 {

/// Starts HDF5 so that it never shuts down. Call this before `MPI_Init`.
///
/// A file that could not be closed, as on a full disk, crashes the shutdown, which closes it again.
/// HDF5 hooks that into `exit`, and also into `MPI_Finalize` if MPI is running when it starts.
void start_without_shutdown() noexcept;

}  // namespace qlp::h5
