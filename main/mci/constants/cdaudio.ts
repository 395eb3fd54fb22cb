// Items of status
export const MCI_CDA_STATUS_TYPE_TRACK = 0x4001;

// Values
export const MCI_CDA_TRACK_AUDIO = 1088;
export const MCI_CDA_TRACK_OTHER = 1089;
