chrconf_library(theory chrconf_ir chrconf_z3)
