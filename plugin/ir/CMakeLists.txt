chrconf_library(ir)
