chrconf_library(prolog chrconf_ir)
chrconf_unity_groups(chrconf_prolog emit solve)
