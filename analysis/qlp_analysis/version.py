"""The release, which is also the one in CMakeLists.txt."""

VERSION = "1.1.0"
