# Everything compiled goes into a package of its own, so that it is found even when the source folder
# frazil_coupler/ shadows the installed one.
native_dir = py.get_install_dir() / '_frazil_native'

subdir('kernel')
subdir('wrap')
