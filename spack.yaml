# Everything that qlp is built from, for users without root. See docs/clusters.md.
#
# Have Spack use the site's MPI, so that it suits the network and SLURM:
#   spack -e . external find --not-buildable openmpi
spack:
  specs:
    - cmake@3.22:
    - pkgconf
    - mpi
    - petsc@3.18: +mpi +double ~fortran ~hdf5 ~hypre ~superlu-dist
    - slepc@3.18: ~arpack
    - hdf5@1.10.7:1 +hl ~mpi
    - igraph@0.10:
    - highway@1:
    - xxhash@0.8:
    - zlib-api
    - boost
    - cli11
    - fmt@9:
    - random123
    - tomlplusplus
    - nlohmann-json
    # Optional: see docs/installing.md.
    - libarchive
    - libxml2
    - utf8proc
    # For qlp-analyze.
    - python@3.11:
    - py-h5py ~mpi
    - py-matplotlib
    - py-pandas
    - py-scipy
  concretizer:
    unify: true
  view: true
