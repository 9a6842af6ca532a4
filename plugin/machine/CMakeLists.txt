chrconf_library(machine chrconf_ir)
