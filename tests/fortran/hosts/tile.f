C     A fixed-form host that uses no module, and passes the second of
C     its tiles by the first element.
      PROGRAM TILE
      IMPLICIT NONE
      INTEGER NC, NZ, I, STATUS
      PARAMETER (NC = 63, NZ = 6)
      REAL*8 F(NC,NZ,2,7), R(NC,NZ,3), MAPS(NC,4)
      CHARACTER*80 MSG
      DATA R /1134*-7D0/
      OPEN (10, FILE='water.bin', ACCESS='STREAM')
      READ (10) (F(:,:,2,I), I = 1, 7)
      CALL FRAZIL_EQUILIBRATE_TILE(NC*NZ, F(1,1,2,1), F(1,1,2,2),
     &     F(1,1,2,5), R(1,1,1), R(1,1,2), R(1,1,3), F(1,1,2,7),
     &     STATUS, MSG)
      PRINT '(A,I0,2A)', 'equilibrate|', STATUS, '|', TRIM(MSG)
      OPEN (11, FILE='equilibrate.out', ACCESS='STREAM')
      WRITE (11) R
      CALL FRAZIL_EXPORT_TILE(NC, NZ, F(1,1,2,1), F(1,1,2,4),
     &     F(1,1,2,5), F(1,1,2,6), F(1,1,2,7), 'first', 'brine',
     &     MAPS(1,1), MAPS(1,2), MAPS(1,3), MAPS(1,4), STATUS, MSG)
      PRINT '(A,I0,2A)', 'export_maps|', STATUS, '|', TRIM(MSG)
      OPEN (12, FILE='export_maps.out', ACCESS='STREAM')
      WRITE (12) MAPS
      END
