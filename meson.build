project('frazil-coupler', 'c', version: '0.1.0', meson_version: '>=1.4')

py = import('python').find_installation(pure: false)
install_subdir('frazil_coupler', install_dir: py.get_install_dir())
