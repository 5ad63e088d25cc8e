"""Why the operating system refused, in every language. Python gives its reasons in English."""

import errno

from assessment.core.text import Text
from assessment.core.wording import tr

# The words are those of POSIX systems, which a user can search for.
_CAUSES = {
    errno.EACCES: tr("Permission denied"),
    errno.EBADF: tr("Bad file descriptor"),
    errno.EBUSY: tr("Device or resource busy"),
    errno.ECONNREFUSED: tr("Connection refused"),
    errno.EDQUOT: tr("Disk quota exceeded"),
    errno.EEXIST: tr("File exists"),
    errno.EFBIG: tr("File too large"),
    errno.EINVAL: tr("Invalid argument"),
    errno.EIO: tr("Input/output error"),
    errno.EISDIR: tr("Is a directory"),
    errno.ELOOP: tr("Too many levels of symbolic links"),
    errno.EMFILE: tr("Too many open files"),
    errno.ENAMETOOLONG: tr("File name too long"),
    errno.ENOENT: tr("No such file or directory"),
    errno.ENOMEM: tr("Cannot allocate memory"),
    errno.ENOSPC: tr("No space left on device"),
    errno.ENOTDIR: tr("Not a directory"),
    errno.ENOTEMPTY: tr("Directory not empty"),
    errno.EPERM: tr("Operation not permitted"),
    errno.EROFS: tr("Read-only file system"),
}


def system_cause(error: OSError) -> Text:
    """The reason alone, without the file's name. One that is not listed stays in the system's own words."""
    return _CAUSES.get(error.errno or 0) or Text.verbatim(error.strerror or str(error))
