"""The release, which is also the one in CMakeLists.txt."""

VERSION = "1.0.0"
