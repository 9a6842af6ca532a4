chrconf_library(prolog chrconf_ir)
