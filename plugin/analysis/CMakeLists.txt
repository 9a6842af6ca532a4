chrconf_library(analysis chrconf_ir)
