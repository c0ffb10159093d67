is	VB 1/3	NN 2
John	NN	6
rich	JJ 1/5
#	JJ 0.6
